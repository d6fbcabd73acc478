namespace PedFlow.Figures;

/// <summary>The outline of where a function on the unit square is negative, by marching squares.</summary>
internal static class Contour
{
    private const int Bisections = 30;

    /// <summary>Closed loops, each followed by a NaN. The square's edge closes a region that reaches it.</summary>
    public static (double[] X, double[] Y) OfNegative(Func<double, double, double> function, int resolution)
    {
        // A crossing is a grid edge from a node inside to one outside. In each square the outline leaves the crossing where
        // a counter-clockwise walk round the square goes in, for the next one where that walk comes out.
        Dictionary<(Node In, Node Out), (Node In, Node Out)> next = [];
        Span<bool> inside = stackalloc bool[4];
        for (int i = -1; i <= resolution; i++)
        {
            for (int j = -1; j <= resolution; j++)
            {
                ReadOnlySpan<Node> corners = [new(i, j), new(i + 1, j), new(i + 1, j + 1), new(i, j + 1)];
                for (int c = 0; c < 4; c++)
                {
                    inside[c] = IsInside(corners[c].I, corners[c].J);
                }

                for (int c = 0; c < 4; c++)
                {
                    if (inside[c] && !inside[(c + 3) % 4])
                    {
                        int last = c;
                        while (inside[(last + 1) % 4])
                        {
                            last++;
                        }

                        next[(corners[c], corners[(c + 3) % 4])] = (corners[last % 4], corners[(last + 1) % 4]);
                    }
                }
            }
        }

        List<(double X, double Y)> points = [];
        foreach (var start in next.Keys.ToList().Where(next.ContainsKey))
        {
            points.Add(Root(start));
            for (var crossing = start; next.Remove(crossing, out crossing);)
            {
                points.Add(Root(crossing));
            }

            points.Add((double.NaN, double.NaN));
        }

        return ([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);

        bool IsInside(double i, double j) =>
            i >= 0 && j >= 0 && i <= resolution && j <= resolution && function(i / resolution, j / resolution) < 0;

        (double, double) Root((Node In, Node Out) edge)
        {
            var (i, j) = ((double)edge.In.I, (double)edge.In.J);
            for (double share = 0.5; share >= 1.0 / (1 << Bisections); share /= 2)
            {
                var (furtherI, furtherJ) = (i + share * (edge.Out.I - edge.In.I), j + share * (edge.Out.J - edge.In.J));
                (i, j) = IsInside(furtherI, furtherJ) ? (furtherI, furtherJ) : (i, j);
            }

            return (i / resolution, j / resolution);
        }
    }

    private readonly record struct Node(int I, int J);
}
