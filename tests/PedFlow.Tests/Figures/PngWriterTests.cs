using PedFlow.Figures.Drawing;
using SkiaSharp;

namespace PedFlow.Tests.Figures;

public sealed class PngWriterTests
{
    [Fact]
    public void Every_pixel_comes_back_at_every_width()
    {
        for (int width = 1; width <= 20; width++)
        {
            using var bitmap = new SKBitmap(width, 3, SKColorType.Rgba8888, SKAlphaType.Opaque);
            bitmap.Pixels =
                [.. Enumerable.Range(0, 3 * width).Select(i => new SKColor((byte)i, (byte)(i + 80), (byte)(i + 160)))];
            using var decoded = SKBitmap.Decode(PngWriter.Of(bitmap));
            Assert.Equal(bitmap.Pixels, decoded.Pixels);
        }
    }
}
