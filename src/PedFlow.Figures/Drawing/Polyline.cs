using ScottPlot;

namespace PedFlow.Figures.Drawing;

/// <summary>Prepares a series' points for drawing.</summary>
internal static class Polyline
{
    /// <summary>The runs of points between gaps.</summary>
    public static IEnumerable<Coordinates[]> Pieces(Coordinates[] points)
    {
        for (int start = 0, end = 0; end <= points.Length; end++)
        {
            if (end == points.Length || double.IsNaN(points[end].X) || double.IsNaN(points[end].Y))
            {
                if (end > start)
                {
                    yield return points[start..end];
                }

                start = end + 1;
            }
        }
    }

    /// <summary>
    /// Drops points that lie within <paramref name="tolerance"/>, in y, of the chord that replaces them. Most of a density
    /// profile is flat or smooth, and each point costs time and bytes in all three formats.
    /// </summary>
    public static Coordinates[] Thinned(Coordinates[] piece, double tolerance)
    {
        List<Coordinates> kept = [piece[0]];

        // The slopes of the chords from the last kept point that pass close enough to every point since.
        var (lowest, highest) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int i = 1; i < piece.Length; i++)
        {
            double run = piece[i].X - kept[^1].X, rise = piece[i].Y - kept[^1].Y;
            (lowest, highest) = (Math.Max(lowest, (rise - tolerance) / run), Math.Min(highest, (rise + tolerance) / run));
            bool onward = i + 1 < piece.Length && run > 0 && piece[i + 1].X > piece[i].X;
            double slope = onward ? (piece[i + 1].Y - kept[^1].Y) / (piece[i + 1].X - kept[^1].X) : double.NaN;
            if (!(slope >= lowest && slope <= highest))
            {
                kept.Add(piece[i]);
                (lowest, highest) = (double.NegativeInfinity, double.PositiveInfinity);
            }
        }

        return [.. kept];
    }
}
