using System.Net;
using System.Security.Cryptography;
using System.Text;
using PedFlow.Engine;

namespace PedFlow.Figures.Report;

/// <summary>
/// Writes a page. The literal parts of an interpolated string are markup and whatever fills its holes is text,
/// so there is no way to forget to escape something.
/// </summary>
internal sealed class Html(Stream stream) : IDisposable
{
    private readonly BufferedStream output = new(stream, 1 << 16);
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>A hash of the page so far, with what each picture shows in place of its bytes.</summary>
    public ContentHash Data => ContentHash.FromDigest(hash.GetCurrentHash());

    public void Line(FormattableString markup) =>
        Write(Encoding.UTF8.GetBytes(string.Format(markup.Format, [.. markup.GetArguments().Select(Escaped)]) + "\n"));

    /// <summary>A paragraph, unless the text is empty.</summary>
    public void Paragraph(string text)
    {
        if (text.Length > 0)
        {
            Line($"<p>{text}</p>");
        }
    }

    public void StyleSheet(string embedded)
    {
        Line($"<style>");
        Write(Embedded.Read(embedded));
        Line($"</style>");
    }

    /// <summary>Embeds a picture, as wide as <paramref name="millimetres"/> of print would be beside the text.</summary>
    public void Picture(byte[] png, ContentHash data, string description, double millimetres)
    {
        Line($"""<img alt="{description}" style="width: {Math.Round(millimetres * 0.31)}rem" """);
        output.Write("src=\"data:image/png;base64,"u8);
        output.Write(Encoding.ASCII.GetBytes(Convert.ToBase64String(png)));
        output.Write("\">\n"u8);
        hash.AppendData(Encoding.ASCII.GetBytes(data.Hex));
    }

    public void Dispose()
    {
        hash.Dispose();
        output.Dispose();
    }

    private static string Escaped(object? value) => WebUtility.HtmlEncode(
        string.Concat($"{value}".Select(c => !char.IsControl(c) && c < '\uFFFE' ? c : char.IsWhiteSpace(c) ? ' ' : '\uFFFD')));

    private void Write(byte[] bytes)
    {
        output.Write(bytes);
        hash.AppendData(bytes);
    }
}
