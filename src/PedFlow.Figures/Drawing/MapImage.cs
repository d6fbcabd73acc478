using System.Runtime.InteropServices;
using SkiaSharp;

namespace PedFlow.Figures.Drawing;

/// <summary>
/// The part of a map that its panel shows, coloured with viridis, which keeps its order in grey and for colour-blind readers.
/// The image's pixels are those of the PNG, so nothing samples it again.
/// </summary>
internal sealed class MapImage
{
    private const int Levels = 256;
    private const float Dots = Formats.PixelsPerPoint;
    private static readonly SKColor[] ColorOfLevel = Viridis();

    // Some neighbouring levels have one colour, which leaves a byte room for the grey of "no value", at index 0.
    private static readonly SKColor[] Palette = [new(0xDD, 0xDD, 0xDD), .. ColorOfLevel.Distinct()];
    private static readonly byte[] IndexOfLevel = [.. ColorOfLevel.Select(color => checked((byte)Array.IndexOf(Palette, color)))];

    /// <summary>Indices of the palette, row by row from the top.</summary>
    private readonly byte[] pixels;

    private MapImage(PixelMeans means, SKRectI grid, SKRect shown, Scale colors)
    {
        (Width, Height, Shown) = (grid.Width, grid.Height, shown);
        Place = new(grid.Left / Dots, grid.Top / Dots, grid.Right / Dots, grid.Bottom / Dots);
        pixels = new byte[Width * Height];
        CompressedRows = PngWriter.Compressed(Width, Height, (row, indices) =>
        {
            var values = means.Row(Height - 1 - row);
            for (int i = 0; i < values.Length; i++)
            {
                indices[i] = IndexOf(values[i], colors);
            }

            indices.CopyTo(pixels.AsSpan(row * Width));
        });
    }

    public static byte[] PaletteAsRgb { get; } = [.. Palette.SelectMany(color => new[] { color.Red, color.Green, color.Blue })];

    public int Width { get; }

    public int Height { get; }

    /// <summary>Where its whole pixels lie on the page.</summary>
    public SKRect Place { get; }

    /// <summary>The part of <see cref="Place"/> that the map covers.</summary>
    public SKRect Shown { get; }

    /// <summary>The pixels for both the SVG and the PDF.</summary>
    public byte[] CompressedRows { get; }

    public static SKColor ColorOf(double value, Scale colors) => Palette[IndexOf(value, colors)];

    /// <returns>Null if the panel shows none of the map.</returns>
    public static MapImage? Of(Map map, SKRect area, Scale x, Scale y, Scale colors)
    {
        var shown = new SKRect(
            area.Left + area.Width * ShareOf(map.XEdges[0], x),
            area.Bottom - area.Height * ShareOf(map.YEdges[^1], y),
            area.Left + area.Width * ShareOf(map.XEdges[^1], x),
            area.Bottom - area.Height * ShareOf(map.YEdges[0], y));
        var grid =
            SKRectI.Ceiling(new(shown.Left * Dots, shown.Top * Dots, shown.Right * Dots, shown.Bottom * Dots), outwards: true);
        if (shown.Width <= 0 || shown.Height <= 0 || grid.Width == 0 || grid.Height == 0)
        {
            return null;
        }

        double[] xEdges = Edges(grid.Width, x, i => ((grid.Left + i) / (double)Dots - area.Left) / area.Width);
        double[] yEdges = Edges(grid.Height, y, j => (area.Bottom - (grid.Bottom - j) / (double)Dots) / area.Height);
        return new(new(map, xEdges, yEdges), grid, shown, colors);

        static float ShareOf(double value, Scale scale) => (float)Math.Clamp(scale.Share(value), 0, 1);

        static double[] Edges(int pixels, Scale scale, Func<int, double> share) =>
            [.. Enumerable.Range(0, pixels + 1).Select(edge => scale.Low + share(edge) * (scale.High - scale.Low))];
    }

    /// <summary>The colour bar: all colours, the lowest at the bottom.</summary>
    public static SKImage Bar() => Image([.. Enumerable.Reverse(ColorOfLevel)], 1);

    public SKImage Colored()
    {
        var colors = new SKColor[pixels.Length];
        for (int i = 0; i < colors.Length; i++)
        {
            colors[i] = Palette[pixels[i]];
        }

        return Image(colors, Width);
    }

    private static byte IndexOf(double value, Scale colors)
    {
        // The mean of equal values may fall a rounding error short of them, which must not change their colour.
        double level = colors.Share(colors.Position(value)) * Levels + 1e-6;
        return double.IsNaN(level) ? (byte)0 : IndexOfLevel[(int)Math.Clamp(level, 0, Levels - 1)];
    }

    private static SKImage Image(SKColor[] pixels, int width) => SKImage.FromPixelCopy(
        new SKImageInfo(width, pixels.Length / width, SKColorType.Bgra8888, SKAlphaType.Opaque),
        MemoryMarshal.AsBytes(pixels.AsSpan()));

    private static SKColor[] Viridis()
    {
        var viridis = new ScottPlot.Colormaps.Viridis();
        return [.. Enumerable.Range(0, Levels).Select(level => viridis.GetColor((level + 0.5) / Levels).ToSKColor())];
    }
}
