namespace PedFlow.Models;

/// <summary>Where the pedestrians of one direction stand at t = 0.</summary>
public sealed class Crowd
{
    private Crowd(Profile density, IReadOnlyList<int> counts, int capacity) =>
        (Density, SectorCounts, SectorCapacity) = (density, counts, capacity);

    /// <summary>The expected occupancy. Deterministic models start from its cell averages.</summary>
    public Profile Density { get; }

    /// <summary>The number of pedestrians in each sector, from left to right. Empty for a crowd made of blocks.</summary>
    public IReadOnlyList<int> SectorCounts { get; }

    /// <summary>The number of lattice cells in a sector. 0 for a crowd made of blocks.</summary>
    public int SectorCapacity { get; }

    /// <summary>
    /// Blocks of constant density, as in (5.4) and (5.7). An ensemble fills each cell independently, with its average density.
    /// </summary>
    /// <inheritdoc cref="Profile.FromBlocks" path="/exception"/>
    public static Crowd FromBlocks(double length, params IEnumerable<Block> blocks) =>
        new(Profile.FromBlocks(length, blocks), [], 0);

    /// <summary>
    /// Equal sectors of <paramref name="capacity"/> cells, as in (5.5). An ensemble puts exactly each sector's count on
    /// uniformly drawn cells of it, and so needs a lattice of sectors × capacity cells.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// There is no sector, or a count is negative or above the capacity.
    /// </exception>
    public static Crowd FromSectors(double length, IEnumerable<int> counts, int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        int[] copy = [.. counts];
        double[] densities = [.. copy.Select(count => Require.InRange(count, 0, capacity) / capacity)];
        return new(Profile.OnGrid(new(length, copy.Length), densities), copy.AsReadOnly(), capacity);
    }

    /// <summary>Sectors whose counts come from putting <paramref name="pedestrians"/> on uniformly drawn cells, once.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are more pedestrians than cells.</exception>
    public static Crowd FromRandomSectors(double length, int pedestrians, int sectors, int capacity, SeededRandom random)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sectors);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        int cells = checked(sectors * capacity);
        Require.InRange(pedestrians, 0, cells);
        int[] occupied = new int[pedestrians], counts = new int[sectors];
        random.Choose(cells, 0, occupied);
        foreach (int cell in occupied)
        {
            counts[cell / capacity]++;
        }

        return FromSectors(length, counts, capacity);
    }
}
