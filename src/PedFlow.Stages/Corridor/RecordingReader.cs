using PedFlow.Engine.Reading;

namespace PedFlow.Stages.Corridor;

/// <summary>Reads a PeTrack or JuPedSim text file, or a CSV with named columns, row by row.</summary>
internal sealed class RecordingReader
{
    public const int LongestHeader = 10_000;
    private const int MostHeaderBytes = 1 << 20;

    private readonly LineReader lines;
    private readonly RowLayout layout;
    private bool atFirstRow = true;

    /// <summary>Reads as far as the first row.</summary>
    /// <exception cref="RecordingException">The header cannot be understood, or no row follows it.</exception>
    public RecordingReader(LineReader lines)
    {
        this.lines = lines;
        layout = ReadHeader();
    }

    /// <summary>What the comments so far have said.</summary>
    public HeaderFacts Facts { get; } = new();

    /// <summary>The line of the row that was read last.</summary>
    public int Line => lines.Number;

    /// <exception cref="RecordingException">The row is broken.</exception>
    public bool TryRead(out Row row)
    {
        while (atFirstRow || lines.MoveNext())
        {
            atFirstRow = false;
            var content = Content(lines.Current);
            if (content is [(byte)'#', .. var comment])
            {
                Facts.Read(UserText.Decode(comment), Line);
            }
            else if (!content.IsEmpty)
            {
                row = layout.Parse(lines.Current, Line);
                return true;
            }
        }

        row = default;
        return false;
    }

    // A spreadsheet saves an empty row as its separators and may quote a comment; DOS ended a file with Ctrl+Z.
    private static ReadOnlySpan<byte> Content(ReadOnlySpan<byte> line) =>
        line is [>= (byte)'0' and <= (byte)'9', ..] ? line : line.TrimStart(" \t,;|\"\f\u001a"u8);

    private RowLayout ReadHeader()
    {
        ColumnNames? names = null;
        RecordingException? stray = null;
        bool commented = true;
        for (int bytes = 0; lines.MoveNext(); bytes += lines.Current.Length)
        {
            if (Line > LongestHeader || bytes > MostHeaderBytes)
            {
                throw stray ?? new(Line, $"no row has come within {LongestHeader:N0} lines or 1 MB. Shorten the header.");
            }

            var content = Content(lines.Current);
            if (content is [(byte)'#', .. var comment])
            {
                string text = UserText.Decode(comment);
                Facts.Read(text, Line);
                names = commented ? ColumnNames.Find(text[(text.IndexOf(':') + 1)..].Trim()) ?? names : names;
            }
            else if (!content.IsEmpty && (!commented || RowLayout.LooksLikeRow(lines.Current)))
            {
                return stray is null ? Layout(names, commented) : throw stray;
            }
            else if (!content.IsEmpty)
            {
                // Text is a title if the names of the columns follow it. Otherwise it may be a broken row.
                string text = UserText.Decode(lines.Current);
                Facts.Read(text, Line);
                (names, commented, stray) = ColumnNames.Find(text) is { } found ? (found, false, null) : (names, true, Stray());
            }
        }

        throw stray ?? new(0, "the file has no rows of id, frame, x and y.");
    }

    private RowLayout Layout(ColumnNames? names, bool commented)
    {
        foreach (var column in ColumnNames.Needed)
        {
            if (names?.Columns.Count(named => named == column) > 1)
            {
                throw new RecordingException(0, $"two columns are named as {ColumnNames.NameOf(column)}. Rename one of them.");
            }
        }

        return new(lines.Current, names, commented);
    }

    private RecordingException Stray() => new(
        Line,
        $"{RecordingException.Quote(lines.Current)} is not a row of numbers, and does not name all of the columns id, frame, x "
            + "and y. Correct it, or start it with # if it is a comment.");
}
