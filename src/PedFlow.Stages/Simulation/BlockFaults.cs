using PedFlow.Models;

namespace PedFlow.Stages.Simulation;

/// <summary>What can be wrong with blocks, whether they stand in a pipeline file or in a CSV.</summary>
internal static class BlockFaults
{
    public static IEnumerable<(int Index, string Fault)> Of(IReadOnlyList<Block> blocks, double length)
    {
        Block furthest = new(0, 0, 0);
        var leftToRight = Comparer<Numbered>.Create((a, b) => a.Block.From.CompareTo(b.Block.From));
        foreach (var (index, block) in blocks.Select((block, index) => new Numbered(index, block)).Order(leftToRight))
        {
            if (block.Density is < 0 or > 1)
            {
                yield return (index,
                    $"the density {block.Density} is outside [0, 1]. It is the share of cells that are occupied.");
            }

            string name = $"the block from {block.From} to {block.To}";
            if (block.From >= block.To)
            {
                yield return (index, $"{name} must end after it begins. Split one that wraps around the corridor's end in two.");
            }
            else if (block.From < 0 || block.To > length)
            {
                yield return (index, $"{name} leaves the corridor, which runs from 0 to {length}. Move it or raise \"length\".");
            }
            else
            {
                if (block.From < furthest.To)
                {
                    yield return (index,
                        $"{name} overlaps the one from {furthest.From} to {furthest.To}. Give each place one density.");
                }

                furthest = block.To > furthest.To ? block : furthest;
            }
        }
    }

    // A class, not a tuple: this runs at every start, and LINQ is precompiled for classes alone.
    private sealed record Numbered(int Index, Block Block);
}
