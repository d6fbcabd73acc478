using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using PedFlow.Figures;
using PedFlow.Figures.Drawing;
using SkiaSharp;

namespace PedFlow.Tests.Figures;

public sealed class MapTests
{
    private static readonly Scale ZeroToOne = new(new(""), [[0, 1]], 0);
    private readonly FigureStage stage = new();

    [Fact]
    public void A_pixel_is_the_mean_of_the_values_under_it_weighted_by_area()
    {
        var edges = Gen.Double[0.01, 3].Array[2, 7].Select(steps => steps.Select((_, i) => steps[..(i + 1)].Sum()).ToArray());
        var value = Gen.Frequency((3, Gen.Double[-1, 1]), (1, Gen.Const(double.NaN)));
        Seeded.Sample(Gen.Select(edges, edges, edges, edges, value.Array[36]), 200, drawn =>
        {
            var (x, y, pixelsX, pixelsY, values) = drawn;
            var map = new Map(x, y, values[..((x.Length - 1) * (y.Length - 1))]);

            var expected =
                from j in Enumerable.Range(0, pixelsY.Length - 1)
                from i in Enumerable.Range(0, pixelsX.Length - 1)
                let cells = map.Values.Index().Where(cell => !double.IsNaN(cell.Item)).Select(cell => (
                    Value: cell.Item,
                    Area: Shared(x, cell.Index % (x.Length - 1), pixelsX, i)
                        * Shared(y, cell.Index / (x.Length - 1), pixelsY, j)))
                select cells.Sum(cell => cell.Area * cell.Value) / cells.Sum(cell => cell.Area);

            var means = new PixelMeans(map, pixelsX, pixelsY);
            var actual = Enumerable.Range(0, pixelsY.Length - 1).SelectMany(row => means.Row(row).ToArray());
            Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-12);
        });

        static double Shared(double[] a, int i, double[] b, int j) =>
            Math.Max(0, Math.Min(a[i + 1], b[j + 1]) - Math.Max(a[i], b[j]));
    }

    [Theory]
    [InlineData(6000, 2)]
    [InlineData(2, 3000)]
    public void A_pattern_finer_than_the_pixels_is_drawn_as_its_mean_in_the_png_and_the_svg(int cells, int times)
    {
        var table =
            stage.Given("pde", Enumerable.Range(0, times).Select(t => (double)t), cells, (t, i) => (cells > times ? i : t) % 2);

        stage.Run(new SpaceTimeFigureKind(), new SpaceTimeFigureSettings { Width = 60, Panels = [new() { Table = table }] });

        using var png = SKBitmap.Decode(stage[".png"]);
        using var inSvg = SKBitmap.Decode(
            Convert.FromBase64String(Regex.Match(stage.Text(".svg"), "image/png;base64,([^\"]*)").Groups[1].Value));
        SKColor[] grey = [.. Enumerable.Range(115, 27).Select(level => MapImage.ColorOf((level + 0.5) / 256, ZeroToOne))];
        Assert.All(Enumerable.Range(0, 50), k => Assert.Contains(png.GetPixel(png.Width / 3 + k, png.Height / 4 + k), grey));
        Assert.All(inSvg.Pixels.Distinct(), color => Assert.Contains(color, grey));
    }

    [Fact]
    public void The_svg_and_the_pdf_hold_each_map_with_the_pixels_of_the_png()
    {
        var rising = stage.Given("rising", [0, 1, 2], 300, (t, i) => (t * 300 + i) / 899.0);
        var gappy = stage.Given("gappy", [0, 1, 2], 300, (t, i) => i % 50 < 10 ? double.NaN : t / 2.0);
        var settings = new SpaceTimeFigureSettings { Width = 90, Panels = [new() { Table = rising }, new() { Table = gappy }] };

        using var png = SKBitmap.Decode(stage.Run(new SpaceTimeFigureKind(), settings)[".png"]);

        string pdf = Encoding.Latin1.GetString(stage[".pdf"]);
        var inSvg = Regex.Matches(stage.Text(".svg"), "<image x=\"(.*?)\" y=\"(.*?)\"[^>]*base64,([^\"]*)");
        var inPdf = Regex.Matches(pdf, @"/Indexed /DeviceRGB \d+ <(\w+)>[^>]*>>\n/Length (\d+)>> stream\n");
        Assert.Equal((2, 2), (inSvg.Count, inPdf.Count));
        foreach (var (element, entry) in inSvg.Zip(inPdf))
        {
            using var map = SKBitmap.Decode(Convert.FromBase64String(element.Groups[3].Value));
            int left = Number(element.Groups[1], Formats.PixelsPerPoint), top = Number(element.Groups[2], Formats.PixelsPerPoint);
            var insideFrame = from y in Enumerable.Range(3, map.Height - 6)
                              from x in Enumerable.Range(3, map.Width - 6)
                              select (X: x, Y: y);
            Assert.DoesNotContain(insideFrame, at => map.GetPixel(at.X, at.Y) != png.GetPixel(left + at.X, top + at.Y));

            using var rows = new MemoryStream();
            using var zlib = new ZLibStream(
                new MemoryStream(stage[".pdf"], entry.Index + entry.Length, Number(entry.Groups[2])), CompressionMode.Decompress);
            zlib.CopyTo(rows);
            byte[] rgb = Convert.FromHexString(entry.Groups[1].Value);
            var indices = rows.ToArray().Chunk(1 + map.Width).SelectMany(row => row.Skip(1));
            Assert.Equal(map.Pixels, indices.Select(i => new SKColor(rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2])));
        }
    }

    [Fact]
    public void A_pdf_with_maps_says_where_each_of_its_objects_starts()
    {
        var table = stage.Given("pde", [0, 1], 10, (t, i) => t * i / 10.0);
        var settings = new SpaceTimeFigureSettings { Width = 90, Panels = [new() { Table = table }, new() { Table = table }] };

        string pdf = Encoding.Latin1.GetString(stage.Run(new SpaceTimeFigureKind(), settings)[".pdf"]);

        string places = pdf[Number(Regex.Match(pdf, @"startxref\n(\d+)\n%%EOF\n\z").Groups[1])..];
        Assert.StartsWith("xref\n", places, StringComparison.Ordinal);
        var entries = Regex.Matches(places, @"(\d{10}) 00000 n");
        Assert.Equal(Regex.Count(pdf, @"\nendobj\n"), entries.Count);
        Assert.All(entries, (entry, i) => Assert.Matches($"^{i + 1} 0 obj", pdf[Number(entry.Groups[1])..]));
    }

    [Fact]
    public void A_group_narrower_than_a_pixel_shows_wherever_it_stands()
    {
        foreach (int place in (int[])[500, 501, 502, 503])
        {
            var table = stage.Given("pde", [0, 1], 1000, (_, i) => i == place ? 1 : 0);
            var settings = new SpaceTimeFigureSettings { Width = 60, Panels = [new() { Table = table }] };

            using var png = SKBitmap.Decode(stage.Run(new SpaceTimeFigureKind(), settings)[".png"]);

            var row = Enumerable.Range(png.Width / 3, png.Width / 4).Select(x => png.GetPixel(x, png.Height / 3));
            Assert.InRange(row.Count(color => color != MapImage.ColorOf(0, ZeroToOne)), 1, 2);
        }
    }

    [Fact]
    public void A_line_with_more_points_than_pixels_keeps_a_peak_of_one_point()
    {
        var table = stage.Given("pde", [0], 20_000, (_, i) => i == 10_001 ? 1 : 0);
        var settings =
            new SnapshotFigureSettings { Times = [0], Aspect = 0.5, Panels = [new() { Series = [new() { Table = table }] }] };

        using var png = SKBitmap.Decode(stage.Run(new SnapshotFigureKind(), settings)[".png"]);

        int rowsWithInk = png.Pixels.Chunk(png.Width).Count(row => row.Any(color => color.Blue > color.Red + 100));
        Assert.InRange(rowsWithInk, 0.75 * png.Height, png.Height);
    }

    private static int Number(Group text, int times = 1) =>
        (int)Math.Round(double.Parse(text.Value, CultureInfo.InvariantCulture) * times);
}
