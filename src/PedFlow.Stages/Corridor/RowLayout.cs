namespace PedFlow.Stages.Corridor;

/// <summary>One row of a recording, in the file's own unit.</summary>
internal readonly record struct Row(int Id, int Frame, double X, double Y);

/// <summary>How the rows of one recording are written, as its first row and the names above it show.</summary>
internal sealed class RowLayout
{
    private const int UsualFields = 5;
    private const double Farthest = 1e12;

    private readonly Column[] columns;
    private readonly char separator;
    private readonly int fewest, most;
    private byte decimalMark;

    /// <param name="firstRow">The first row.</param>
    /// <param name="names">The names above it, if any.</param>
    /// <param name="commented">Whether the names stand in a comment, where they may be prose or be separated otherwise.</param>
    public RowLayout(ReadOnlySpan<byte> firstRow, ColumnNames? names, bool commented)
    {
        bool tabular = names is { Separator: '\t' } && Count(firstRow, '\t') == names.Columns.Count;
        separator = tabular ? '\t'
            : !commented && names is { Separator: ',' or ';' or '|' } ? names.Separator
            : SeparatorOf(firstRow);
        int count = Count(firstRow, separator);
        bool named = names is not null
            && (!commented || names.Columns.Count == count || !names.Columns.Take(4).Contains(Column.Other));
        columns = [.. named && names is not null ? names.Columns : ColumnNames.Needed];

        // A value lost between spaces would shift z into the place of y, and a decimal comma between commas would shift
        // everything.
        int needed = Array.FindLastIndex(columns, column => column != Column.Other) + 1;
        fewest = Math.Max(needed, separator == Fields.WhiteSpace ? Math.Min(count, named ? columns.Length : UsualFields) : 0);
        most = separator != ',' ? (2 * Math.Max(count, needed)) - 2
            : named && !commented ? columns.Length
            : Math.Max(count, needed);
    }

    /// <summary>Whether a line starts with two numbers, as a row does and a title does not.</summary>
    public static bool LooksLikeRow(ReadOnlySpan<byte> line)
    {
        var fields = new Fields(line, SeparatorOf(line));
        return fields.MoveNext() && Fields.TryNumber(fields.Current, out _)
            && fields.MoveNext() && Fields.TryNumber(fields.Current, out _);
    }

    public Row Parse(ReadOnlySpan<byte> text, int line)
    {
        Span<double> values = stackalloc double[4];
        int count = 0, lastValue = 0;
        foreach (var field in new Fields(text, separator))
        {
            if (count < columns.Length && columns[count] is not Column.Other and var column)
            {
                values[(int)column] = Value(field, column, line);
            }

            // Words in surplus are a remark. Numbers in surplus are two rows run together, or split at their decimal commas.
            if (++count > most && Fields.TryNumber(field, out _))
            {
                lastValue = count;
            }
        }

        return count >= fewest && lastValue == 0
            ? new((int)values[0], (int)values[1], values[2], values[3])
            : throw new RecordingException(line, count < fewest
                ? $"the row {RecordingException.Quote(text)} has {count} of {fewest} values. Complete it or remove it."
                : $"the row {RecordingException.Quote(text)} has {count} values, which is too many. "
                    + "Has it lost a line break, or does it have decimal commas between commas?");
    }

    private static char SeparatorOf(ReadOnlySpan<byte> row)
    {
        foreach (char separator in (ReadOnlySpan<char>)[';', '|', ','])
        {
            var fields = new Fields(row, separator);
            if (fields.MoveNext() && !fields.Current.ContainsAny(" \t"u8) && fields.MoveNext())
            {
                return separator;
            }
        }

        return Fields.WhiteSpace;
    }

    private static int Count(ReadOnlySpan<byte> row, char separator)
    {
        int count = 0;
        foreach (var _ in new Fields(row, separator))
        {
            count++;
        }

        return count;
    }

    private static RecordingException Bad(ReadOnlySpan<byte> field, Column column, int line, string fault) => new(
        line, $"{ColumnNames.NameOf(column)} is {RecordingException.Quote(field)}, which {fault}. Correct the row or remove it.");

    private double Value(ReadOnlySpan<byte> field, Column column, int line)
    {
        if (!Fields.TryNumber(field, out double value))
        {
            throw Bad(field, column, line, "is not a number");
        }

        if (column is Column.Id or Column.Frame)
        {
            return value == (int)value ? value : throw Bad(field, column, line, "is not a whole number of up to nine digits");
        }

        // With both marks in one file, one of them groups thousands, and nothing says which.
        if (field.IndexOfAny((byte)'.', (byte)',') is >= 0 and int at && field[at] != decimalMark)
        {
            decimalMark = decimalMark == 0
                ? field[at]
                : throw Bad(field, column, line, $"has '{(char)field[at]}' where earlier numbers have '{(char)decimalMark}'");
        }

        return Math.Abs(value) <= Farthest ? value : throw Bad(field, column, line, "is no place on Earth");
    }
}
