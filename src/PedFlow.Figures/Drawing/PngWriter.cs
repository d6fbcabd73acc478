using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.Intrinsics;
using SkiaSharp;

namespace PedFlow.Figures.Drawing;

/// <summary>Writes PNG files. Skia writes none with a palette, and takes much longer to compress.</summary>
internal static class PngWriter
{
    private const byte TrueColor = 2, Indexed = 3;

    /// <summary>Fills in one row's bytes.</summary>
    public delegate void RowWriter(int row, Span<byte> bytes);

    /// <param name="bitmap">Opaque, with the channels in the order RGBA.</param>
    public static byte[] Of(SKBitmap bitmap) => File(bitmap.Width, bitmap.Height, TrueColor, [], Compressed(
        3 * bitmap.Width, bitmap.Height, (row, rgb) => DropAlpha(bitmap.GetPixelSpan()[(row * bitmap.RowBytes)..], rgb)));

    public static byte[] Of(MapImage map) => File(map.Width, map.Height, Indexed, MapImage.PaletteAsRgb, map.CompressedRows);

    /// <summary>The rows as a PNG holds them, each after a 0 for "not filtered". A PDF can hold the same bytes.</summary>
    public static byte[] Compressed(int rowLength, int rows, RowWriter write)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionLevel = 2 }))
        {
            byte[] line = new byte[1 + rowLength];
            for (int row = 0; row < rows; row++)
            {
                write(row, line.AsSpan(1));
                zlib.Write(line);
            }
        }

        return compressed.ToArray();
    }

    private static void DropAlpha(ReadOnlySpan<byte> rgba, Span<byte> rgb)
    {
        // Four pixels at a time. The last four bytes of each vector are overwritten by the next.
        int from = 0, to = 0;
        for (; to + Vector128<byte>.Count <= rgb.Length; from += 16, to += 12)
        {
            var colors = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
            Vector128.Shuffle(Vector128.Create(rgba[from..]), colors).CopyTo(rgb[to..]);
        }

        for (; to < rgb.Length; from += 4, to += 3)
        {
            rgba.Slice(from, 3).CopyTo(rgb[to..]);
        }
    }

    private static byte[] File(int width, int height, byte colorType, byte[] palette, byte[] rows) =>
    [
        0x89, .. "PNG\r\n\x1A\n"u8,
        .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 8, colorType, 0, 0, 0]),
        .. palette.Length > 0 ? Chunk([.. "PLTE"u8, .. palette]) : [],
        .. Chunk([.. "IDAT"u8, .. rows]),
        .. Chunk([.. "IEND"u8]),
    ];

    private static byte[] Chunk(byte[] nameAndData) =>
        [.. BigEndian((uint)nameAndData.Length - 4), .. nameAndData, .. BigEndian(Crc32.HashToUInt32(nameAndData))];

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
