using System.Buffers;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using PedFlow.Engine.Reading;
using PedFlow.Models;

namespace PedFlow.Stages.Simulation;

/// <summary>Reads a user's CSV of <c>from,to,density</c>, as spreadsheets and editors save it.</summary>
internal sealed partial class BlockFile
{
    private const int MostFaults = 20, LongestTitle = 100;
    private static readonly string[] Columns = ["from", "to", "density"];

    private readonly Action<int, string> report;
    private readonly DecimalMarks marks = new();
    private readonly List<Block> blocks = [];
    private readonly List<int> lines = [];
    private int faults;

    private BlockFile(Action<int, string> report) => this.report = report;

    /// <summary>The blocks of a file, or none if anything is wrong with it.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="length">The length of the corridor, in metres.</param>
    /// <param name="report">Is told each fault and its line; line 0 is the whole file.</param>
    public static IReadOnlyList<Block> Read(Stream stream, double length, Action<int, string> report)
    {
        var file = new BlockFile(report);
        byte[] bytes = ReadUpTo(stream, SimulationLimits.BlockFileBytes + 1);
        if (bytes.Length > SimulationLimits.BlockFileBytes)
        {
            file.Fault(0, $"the file is larger than the limit of {SimulationLimits.BlockFileBytes >> 20} MB for initial data.");
        }
        else if (file.FindHeader(UserText.Decode(bytes).ReplaceLineEndings("\n")) is { } header)
        {
            file.ReadRows(header);
            file.CheckBlocks(header, length);
        }

        return file.faults == 0 ? file.blocks : [];
    }

    private static byte[] ReadUpTo(Stream stream, int most)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(most);
        byte[] bytes = buffer[..stream.ReadAtLeast(buffer, most, throwOnEndOfStream: false)];
        ArrayPool<byte>.Shared.Return(buffer);
        return bytes;
    }

    private static SepReader Split(string text, char separator) =>
        Sep.New(separator).Reader(o => o with { HasHeader = false, DisableColCountCheck = true }).FromText(text);

    private static string Bare(string cell) => cell.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : cell.Trim();

    // A unit after a name is let through only if it is the one we read the column in.
    [GeneratedRegex(@"^[#\s]+|\s*[(\[]\s*(m|-|1)\s*[)\]]$")]
    private static partial Regex AroundName();

    // Not #N/A or #REF!, which are what a spreadsheet saves for a broken formula.
    [GeneratedRegex(@"^\s*#(?![A-Z/0]+[!?]|N/A|NV\b|#+$)")]
    private static partial Regex Comment();

    private void Fault(int line, string message)
    {
        if (++faults <= MostFaults)
        {
            report(line, faults < MostFaults ? message : $"{message} Further faults are not listed.");
        }
    }

    private Header? FindHeader(string text)
    {
        string[] parts = text.Split('\n', LongestTitle + 1);
        (int Line, string[] Missing) nearest = (0, Columns);
        for (int i = 0, end = 0; i < Math.Min(parts.Length, LongestTitle); i++)
        {
            end = Math.Min(end + parts[i].Length + 1, text.Length);
            foreach (char separator in ",;\t|")
            {
                using var reader = Split(parts[i], separator);
                string[] cells = reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
                string[] names = [.. cells.Select(cell => AroundName().Replace(Bare(cell), "").ToLowerInvariant())];
                string[] missing = [.. Columns.Except(names)];
                nearest = missing.Length < nearest.Missing.Length ? (i + 1, missing) : nearest;
                if (missing.Length > 0)
                {
                    continue;
                }

                if (Columns.FirstOrDefault(column => names.Count(name => name == column) > 1) is { } twice)
                {
                    Fault(i + 1, $"there are two columns \"{twice}\", and no telling which is meant. Rename one.");
                    return null;
                }

                int width = Array.FindLastIndex(names, name => name.Length > 0) + 1;
                int[] indices = [.. Columns.Select(column => Array.IndexOf(names, column))];
                return new(i + 1, separator, indices, width, names.Length, text[end..]);
            }
        }

        Fault(nearest.Line, $"found no column \"{string.Join("\" or \"", nearest.Missing)}\". The file needs a header line "
            + "from,to,density, in any order, separated by commas, semicolons or tabs.");
        return null;
    }

    private void ReadRows(Header header)
    {
        using var reader = Split(header.Rows, header.Separator);
        for (int line = header.Line + 1; faults < MostFaults && reader.MoveNext(); line += 1 + reader.Current.Span.Count('\n'))
        {
            if (reader.Current.Span.Trim([header.Separator, ' ', '\t']).IsEmpty)
            {
                continue;
            }

            if (blocks.Count == SimulationLimits.Pieces)
            {
                Fault(line, $"the file has more rows than the limit of {SimulationLimits.Pieces:N0}.");
                return;
            }

            ReadRow(header, line, reader.Current[..].ToStringsArray());
        }
    }

    private void ReadRow(Header header, int line, string[] raw)
    {
        string[] cells = [.. raw.Select(Bare)];
        int width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        double? Cell(int column) => Number(Columns[column], cells.ElementAtOrDefault(header.Indices[column]), line);

        // A stray quotation mark would swallow the rows after it, unseen if it stands in a column that we do not read.
        if (raw.Any(cell => cell.Contains('\n') && (cell.Trim() is not ['"', .., '"'] || cell.AsSpan().Count('"') % 2 != 0)))
        {
            Fault(line, "a quotation mark is not closed. Close it or remove it.");
        }
        else if (width == 0 || (header.Indices.Contains(0) && Comment().IsMatch(raw[0])))
        {
            return;
        }
        else if (width > header.Width || (header.Separator == ',' && header.HasNotes && cells.Length > header.Cells))
        {
            Fault(line, $"the row has more cells than the header has names." + (header.Separator == ','
                ? " If commas are also decimal marks, there is no telling them apart: write 0.5, or separate with semicolons."
                : " Name every column."));
        }
        else if ((Cell(0), Cell(1), Cell(2)) is ({ } from, { } to, { } density))
        {
            blocks.Add(new(from, to, density));
            lines.Add(line);
        }
    }

    private double? Number(string column, string? cell, int line)
    {
        if (string.IsNullOrEmpty(cell))
        {
            Fault(line, $"\"{column}\" is empty. Fill it in or remove the row.");
            return null;
        }

        if (DecimalMarks.Parse(cell) is not { } value)
        {
            string shown = string.Concat(cell.Take(40).Select(c => char.IsControl(c) ? '?' : c));
            Fault(line, $"\"{column}\" is \"{shown}\". Write a number, with no unit and no thousands separator.");
            return null;
        }

        marks.See(cell, line);
        return value;
    }

    private void CheckBlocks(Header header, double length)
    {
        if (marks.Ambiguity(header.Separator) is var (line, doubt))
        {
            Fault(line, doubt);
            return;
        }

        foreach (var (index, fault) in BlockFaults.Of(blocks, length).Take(MostFaults))
        {
            Fault(lines[index], fault);
        }

        if (faults == 0 && blocks.Count == 0)
        {
            Fault(0, "the file has no rows below its header. For an empty corridor, use \"blocks\": [].");
        }
    }

    /// <summary>The header line. <c>Width</c> counts its cells up to the last name, and <c>Cells</c> all of them.</summary>
    private sealed record Header(int Line, char Separator, int[] Indices, int Width, int Cells, string Rows)
    {
        /// <summary>
        /// Whether there are columns after ours, into whose empty cells a decimal comma could push a value unseen.
        /// </summary>
        public bool HasNotes => Width > Indices.Max() + 1;
    }
}
