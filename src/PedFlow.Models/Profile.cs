namespace PedFlow.Models;

/// <summary>A piecewise constant density on a corridor [0, length].</summary>
public sealed class Profile
{
    // Piece i covers [edges[i], edges[i + 1]). The first edge is 0 and the last is the length.
    private readonly double[] edges;
    private readonly double[] values;

    private Profile(double[] edges, double[] values) => (this.edges, this.values) = (edges, values);

    /// <summary>The length of the corridor, in metres.</summary>
    public double Length => edges[^1];

    /// <summary>The pieces from left to right. They cover the corridor, so empty stretches are among them.</summary>
    public IEnumerable<Block> Pieces => values.Select((value, i) => new Block(edges[i], edges[i + 1], value));

    /// <summary>The integral of the density, in metres.</summary>
    public double Mass => Pieces.Sum(piece => (piece.To - piece.From) * piece.Density);

    /// <summary>The profile that has one of <paramref name="values"/> in each cell of <paramref name="grid"/>.</summary>
    /// <exception cref="ArgumentException">There is not one value per cell.</exception>
    public static Profile OnGrid(Grid grid, ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, grid.Cells, nameof(values));
        var edges = new double[grid.Cells + 1];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = grid.Edge(i);
        }

        return new(edges, values.ToArray());
    }

    /// <summary>The profile that is 0 outside <paramref name="blocks"/>, which may come in any order.</summary>
    /// <exception cref="ArgumentException">
    /// A block is empty, leaves the corridor, overlaps another or has a density outside [0, 1].
    /// </exception>
    public static Profile FromBlocks(double length, IEnumerable<Block> blocks)
    {
        Require.Positive(length);
        List<double> edges = [0], values = [];
        void Extend(double to, double density)
        {
            if (to > edges[^1])
            {
                edges.Add(to);
                values.Add(density);
            }
        }

        foreach (var (from, to, density) in blocks.Order(Comparer<Block>.Create((a, b) => a.From.CompareTo(b.From))))
        {
            if (!(from >= edges[^1] && from < to && to <= length))
            {
                throw new ArgumentException(
                    FormattableString.Invariant($"The block from {from} to {to} is empty, overlaps or leaves [0, {length}]."),
                    nameof(blocks));
            }

            Extend(from, 0);
            Extend(to, Require.InRange(density, 0, 1));
        }

        Extend(length, 0);
        return new([.. edges], [.. values]);
    }

    /// <summary>The exact integral of |first − second|, in metres, whatever their pieces.</summary>
    /// <exception cref="ArgumentException">The corridors differ in length by more than rounding.</exception>
    public static double L1Distance(Profile first, Profile second) => Integrate(first, second, (a, b) => Math.Abs(a - b));

    /// <summary>
    /// The <see cref="L1Distance"/> to expect between two independent estimates of one density from their sampling errors
    /// alone: the integral of √(2/π)·√(σ₁² + σ₂²), which is the mean size of a normal error.
    /// </summary>
    /// <param name="first">The standard error of one estimate.</param>
    /// <param name="second">That of the other; 0 everywhere for a deterministic model.</param>
    public static double SamplingNoise(Profile first, Profile second) =>
        Math.Sqrt(2 / Math.PI) * Integrate(first, second, (a, b) => Math.Sqrt(a * a + b * b));

    /// <summary>The exact integral over the corridor of a function of two profiles' values.</summary>
    /// <exception cref="ArgumentException">The corridors differ in length by more than rounding.</exception>
    private static double Integrate(Profile first, Profile second, Func<double, double, double> integrand)
    {
        RequireSameLength(first.Length, second.Length);
        double sum = 0, x = 0;
        for (int i = 0, j = 0; i < first.values.Length && j < second.values.Length;)
        {
            double end = Math.Min(first.edges[i + 1], second.edges[j + 1]);
            sum += (end - x) * integrand(first.values[i], second.values[j]);
            x = end;
            i += first.edges[i + 1] == end ? 1 : 0;
            j += second.edges[j + 1] == end ? 1 : 0;
        }

        return sum;
    }

    /// <summary>The exact average over each cell of <paramref name="grid"/>.</summary>
    /// <exception cref="ArgumentException">The grid is for a corridor of another length.</exception>
    public double[] CellAverages(Grid grid)
    {
        RequireSameLength(Length, grid.Length);
        var averages = new double[grid.Cells];
        for (int cell = 0, first = 0; cell < averages.Length; cell++)
        {
            double from = grid.Edge(cell), to = grid.Edge(cell + 1), sum = 0, largest = double.NegativeInfinity;
            while (first + 1 < values.Length && edges[first + 1] <= from)
            {
                first++;
            }

            for (int i = first; i < values.Length && (i == first || edges[i] < to); i++)
            {
                sum += (Math.Min(to, edges[i + 1]) - Math.Max(from, edges[i])) / (to - from) * values[i];
                largest = Math.Max(largest, values[i]);
            }

            // The shares of a cell can add up to a hair more than 1, and a density above 1 would walk backwards.
            averages[cell] = Math.Min(sum, largest);
        }

        return averages;
    }

    // A length that was recovered from the cell centres in a table is off by a few units in the last place.
    private static void RequireSameLength(double first, double second)
    {
        if (Math.Abs(first - second) > 1e-9 * first)
        {
            throw new ArgumentException(FormattableString.Invariant($"The corridors are {first} m and {second} m long."));
        }
    }
}
