namespace PedFlow.Models.Lattice;

/// <summary>Draws the cells that one direction's pedestrians start from in a replica.</summary>
internal sealed class Placement
{
    // A cell average this close to 0 or 1 is the rounding of a block's edge, not a chance.
    private const double Certain = 1e-9;

    private readonly (int Cell, double Chance)[] chances = [];
    private readonly (int FirstCell, int Count)[] sectors = [];
    private readonly int capacity;

    public Placement(Crowd crowd, Grid grid)
    {
        capacity = crowd.SectorCapacity;
        if (capacity == 0)
        {
            chances = [.. crowd.Density.CellAverages(grid).Index().Where(cell => cell.Item > Certain)];
            Most = chances.Length;
        }
        else if ((long)crowd.SectorCounts.Count * capacity == grid.Cells)
        {
            sectors =
                [.. crowd.SectorCounts.Select((count, i) => (FirstCell: i * capacity, Count: count)).Where(s => s.Count > 0)];
            Most = crowd.SectorCounts.Sum();
        }
        else
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"{crowd.SectorCounts.Count} sectors of {capacity} cells do not fit a lattice of {grid.Cells} cells."));
        }
    }

    /// <summary>The most pedestrians that a draw can give.</summary>
    public int Most { get; }

    /// <summary>Writes the occupied cells, and returns how many there are.</summary>
    public int Draw(SeededRandom random, Span<int> cells)
    {
        int count = 0;
        foreach (var (cell, chance) in chances)
        {
            if (chance >= 1 - Certain || random.NextDouble() < chance)
            {
                cells[count++] = cell;
            }
        }

        foreach (var (firstCell, inSector) in sectors)
        {
            random.Choose(capacity, firstCell, cells.Slice(count, inSector));
            count += inSector;
        }

        return count;
    }
}
