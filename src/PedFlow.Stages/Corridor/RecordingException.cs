using System.Text;
using PedFlow.Engine.Reading;

namespace PedFlow.Stages.Corridor;

/// <summary>What is wrong with a line of a recording, or with line 0 the whole of it.</summary>
internal sealed class RecordingException(int line, string message) : Exception(message)
{
    private const int LongestQuote = 60;

    public int Line => line;

    /// <summary>The start of the user's text in quotes, without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        string whole = UserText.Decode(text);
        var shown = new StringBuilder("\"");
        foreach (char c in whole.Take(LongestQuote))
        {
            shown.Append(c == '\t' ? ' ' : char.IsControl(c) ? '?' : c);
        }

        return shown.Append(whole.Length > LongestQuote ? "…\"" : "\"").ToString();
    }
}
