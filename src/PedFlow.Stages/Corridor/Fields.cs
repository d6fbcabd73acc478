using System.Globalization;

namespace PedFlow.Stages.Corridor;

/// <summary>
/// Splits a line into fields and reads numbers from them, without allocating. Recordings are aligned with runs of white
/// space as often as they are CSV, which no CSV library reads.
/// </summary>
internal ref struct Fields(ReadOnlySpan<byte> line, char separator)
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char WhiteSpace = ' ';

    private const int ExactDigits = 15, LongestNumber = 64;

    private ReadOnlySpan<byte> rest = line;
    private bool ended;

    /// <summary>The field, without the white space and the quotes around it.</summary>
    public ReadOnlySpan<byte> Current { get; private set; }

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a finite number with a decimal point or a decimal comma.</summary>
    public static bool TryNumber(ReadOnlySpan<byte> field, out double value)
    {
        // Up to 15 digits and their power of ten are exact, so one division rounds as the general parser does.
        int first = field is [(byte)'-', ..] ? 1 : 0, mark = -1;
        long digits = 0;
        for (int i = first; i < field.Length; i++)
        {
            uint digit = (uint)(field[i] - '0');
            if (digit <= 9 && i < ExactDigits)
            {
                digits = (10 * digits) + digit;
            }
            else if (mark < 0 && field[i] is (byte)'.' or (byte)',')
            {
                mark = i;
            }
            else
            {
                return TryAnyNumber(field, out value);
            }
        }

        value = (first == 1 ? -digits : digits) / PowersOfTen[mark < 0 ? 0 : field.Length - 1 - mark];
        return field.Length - first > (mark < 0 ? 0 : 1);
    }

    public readonly Fields GetEnumerator() => this;

    public bool MoveNext()
    {
        var text = rest;
        bool aligned = separator == WhiteSpace;
        int start = 0;
        while (start < text.Length && (text[start] == ' ' || (text[start] == '\t' && separator != '\t')))
        {
            start++;
        }

        if (ended || (start == text.Length ? aligned : aligned && text[start] == '#'))
        {
            return false;
        }

        int stop = start < text.Length && text[start] == '"' ? AfterQuotes(text, start) : start;
        bool quoted = stop > start;
        while (stop < text.Length && text[stop] != separator && !(aligned && text[stop] == '\t'))
        {
            stop++;
        }

        ended = stop == text.Length;
        rest = ended ? default : text[(stop + 1)..];
        var field = aligned ? text[start..stop] : text[start..stop].TrimEnd(" \t"u8);
        Current = quoted && field is [_, .. var inside, (byte)'"'] ? inside.Trim((byte)' ') : field;
        return true;
    }

    private static int AfterQuotes(ReadOnlySpan<byte> text, int start)
    {
        // A doubled quote closes one quoted part and opens the next.
        while (start < text.Length && text[start] == '"' && text[(start + 1)..].IndexOf((byte)'"') is >= 0 and int length)
        {
            start += length + 2;
        }

        return start;
    }

    private static bool TryAnyNumber(ReadOnlySpan<byte> field, out double value)
    {
        value = 0;
        if (field.Length > LongestNumber || field.Contains((byte)0))
        {
            return false;
        }

        Span<byte> plain = stackalloc byte[field.Length];
        field.Replace(plain, (byte)',', (byte)'.');
        if (plain.StartsWith("−"u8))
        {
            plain = plain[2..];
            plain[0] = (byte)'-';
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
