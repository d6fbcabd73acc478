namespace PedFlow.Figures.Drawing;

/// <summary>
/// The mean of a map over each pixel's area, a row of pixels at a time. Cells without a value count for nothing, and a pixel
/// that has only those is NaN.
/// </summary>
internal sealed class PixelMeans(Map map, double[] xEdges, double[] yEdges)
{
    private readonly Overlap[] across = Overlaps(map.XEdges, xEdges);
    private readonly ILookup<int, Overlap> cellRowsOf = Overlaps(map.YEdges, yEdges).ToLookup(overlap => overlap.Pixel);
    private readonly double[] sums = new double[xEdges.Length - 1], areas = new double[xEdges.Length - 1];

    // One row of cells, summed across each pixel. The next row of pixels often needs the same.
    private readonly double[] rowSums = new double[xEdges.Length - 1], rowLengths = new double[xEdges.Length - 1];
    private int summedRow = -1;

    /// <summary>A row of pixels, counted from the bottom. It holds until the next call.</summary>
    public ReadOnlySpan<double> Row(int pixelRow)
    {
        Array.Clear(sums);
        Array.Clear(areas);
        foreach (var (cellRow, _, share) in cellRowsOf[pixelRow])
        {
            if (cellRow != summedRow)
            {
                SumAcross(cellRow);
            }

            for (int pixel = 0; pixel < sums.Length; pixel++)
            {
                sums[pixel] += share * rowSums[pixel];
                areas[pixel] += share * rowLengths[pixel];
            }
        }

        for (int pixel = 0; pixel < sums.Length; pixel++)
        {
            sums[pixel] /= areas[pixel];
        }

        return sums;
    }

    /// <summary>Every cell and pixel that meet along one axis, in order.</summary>
    private static Overlap[] Overlaps(double[] cells, double[] pixels)
    {
        List<Overlap> overlaps = [];
        for (int cell = 0, pixel = 0; cell + 1 < cells.Length && pixel + 1 < pixels.Length;)
        {
            double shared = Math.Min(cells[cell + 1], pixels[pixel + 1]) - Math.Max(cells[cell], pixels[pixel]);
            if (shared > 0)
            {
                overlaps.Add(new(cell, pixel, shared / (pixels[pixel + 1] - pixels[pixel])));
            }

            (cell, pixel) = cells[cell + 1] < pixels[pixel + 1] ? (cell + 1, pixel) : (cell, pixel + 1);
        }

        return [.. overlaps];
    }

    private void SumAcross(int cellRow)
    {
        int cells = map.XEdges.Length - 1;
        var values = map.Values.AsSpan(cellRow * cells, cells);
        Array.Clear(rowSums);
        Array.Clear(rowLengths);
        foreach (var (cell, pixel, share) in across)
        {
            if (double.IsFinite(values[cell]))
            {
                rowSums[pixel] += share * values[cell];
                rowLengths[pixel] += share;
            }
        }

        summedRow = cellRow;
    }

    /// <summary>A cell and a pixel, with the share of the pixel's length that the cell covers.</summary>
    private readonly record struct Overlap(int Cell, int Pixel, double Share);
}
