using System.Runtime.InteropServices;
using SkiaSharp;

namespace PedFlow.Figures.Drawing;

/// <summary>Colours a map's cells with viridis, which keeps its order in grey and for colour-blind readers.</summary>
internal static class MapImage
{
    private const int Levels = 256, FewestPixels = 150, MostPixels = 1500;
    private static readonly SKColor NoValue = new(0xDD, 0xDD, 0xDD);
    private static readonly SKColor[] Palette = Viridis();

    public static SKColor ColorOf(double value, Scale colors)
    {
        double share = colors.Share(colors.Position(value));
        return double.IsNaN(share) ? NoValue : Palette[(int)Math.Clamp(share * Levels, 0, Levels - 1)];
    }

    public static SKImage Of(Map map, Scale colors)
    {
        int[] columns = CellsAlong(map.XEdges), rows = CellsAlong(map.YEdges);
        var pixels = new SKColor[columns.Length * rows.Length];
        for (int j = 0; j < rows.Length; j++)
        {
            int first = rows[^(j + 1)] * (map.XEdges.Length - 1);
            for (int i = 0; i < columns.Length; i++)
            {
                pixels[j * columns.Length + i] = ColorOf(map.Values[first + columns[i]], colors);
            }
        }

        return Image(pixels, columns.Length);
    }

    /// <summary>The colour bar: all colours, the lowest at the bottom.</summary>
    public static SKImage Bar() => Image([.. Enumerable.Reverse(Palette)], 1);

    private static SKImage Image(SKColor[] pixels, int width) => SKImage.FromPixelCopy(
        new SKImageInfo(width, pixels.Length / width, SKColorType.Bgra8888, SKAlphaType.Opaque),
        MemoryMarshal.AsBytes(pixels.AsSpan()));

    /// <summary>
    /// The cell under each pixel. Even cells get whole pixels, and enough that a viewer which smooths cannot blur them.
    /// </summary>
    private static int[] CellsAlong(double[] edges)
    {
        int cells = edges.Length - 1;
        double length = edges[^1] - edges[0];
        bool even = Enumerable.Range(0, cells).All(i => Math.Abs((edges[i] - edges[0]) / length * cells - i) < 1e-3);
        int[] under = new int[even && cells <= MostPixels ? cells * ((FewestPixels + cells - 1) / cells) : MostPixels];
        for (int pixel = 0, cell = 0; pixel < under.Length; pixel++)
        {
            while (cell < cells - 1 && edges[cell + 1] <= edges[0] + length * (pixel + 0.5) / under.Length)
            {
                cell++;
            }

            under[pixel] = cell;
        }

        return under;
    }

    private static SKColor[] Viridis()
    {
        var viridis = new ScottPlot.Colormaps.Viridis();
        return [.. Enumerable.Range(0, Levels).Select(level => viridis.GetColor((level + 0.5) / Levels).ToSKColor())];
    }
}
