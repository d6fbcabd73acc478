using System.Runtime.InteropServices;
using HarfBuzzSharp;

namespace PedFlow.Figures.Drawing;

/// <summary>
/// Cuts the embedded font down to a figure's characters, so that its SVG and PDF can carry real text for a few kilobytes.
/// Skia would embed the whole font. HarfBuzz, which comes with ScottPlot, has a subsetter that its .NET wrapper leaves out.
/// </summary>
internal static partial class FontSubset
{
    private const string HarfBuzz = "libHarfBuzzSharp";
    private static readonly Face Whole = Load();

    public static byte[] For(string text)
    {
        nint input = CreateInput();
        foreach (var rune in text.EnumerateRunes())
        {
            Add(CharactersOf(input), rune.Value);
        }

        nint face = Subset(Whole.Handle, input);
        nint blob = BlobOf(face != 0 ? face : throw new InvalidOperationException("HarfBuzz could not subset the font."));
        nint data = DataOf(blob, out int length);
        byte[] font = new byte[length];
        Marshal.Copy(data, font, 0, length);
        DestroyBlob(blob);
        DestroyFace(face);
        DestroyInput(input);
        return font;
    }

    private static Face Load()
    {
        byte[] font = Embedded.Read("DejaVuSans.ttf");

        // HarfBuzz reads from this memory for as long as the process runs.
        nint memory = Marshal.AllocHGlobal(font.Length);
        Marshal.Copy(font, 0, memory, font.Length);
        using var blob = new Blob(memory, font.Length, MemoryMode.ReadOnly);
        return new(blob, 0);
    }

    [LibraryImport(HarfBuzz, EntryPoint = "hb_subset_input_create_or_fail")]
    private static partial nint CreateInput();

    [LibraryImport(HarfBuzz, EntryPoint = "hb_subset_input_unicode_set")]
    private static partial nint CharactersOf(nint input);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_set_add")]
    private static partial void Add(nint set, int character);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_subset_or_fail")]
    private static partial nint Subset(nint face, nint input);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_face_reference_blob")]
    private static partial nint BlobOf(nint face);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_blob_get_data")]
    private static partial nint DataOf(nint blob, out int length);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_blob_destroy")]
    private static partial void DestroyBlob(nint blob);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_face_destroy")]
    private static partial void DestroyFace(nint face);

    [LibraryImport(HarfBuzz, EntryPoint = "hb_subset_input_destroy")]
    private static partial void DestroyInput(nint input);
}
