using nietras.SeparatedValues;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Reading;
using PedFlow.Stages.Simulation;
using PedFlow.Stages.Tables;

namespace PedFlow.Figures;

/// <summary>Reads a CSV that a user's command wrote, in any usual encoding and with commas, semicolons or tabs.</summary>
internal static class ScriptTable
{
    public static Table Read(byte[] csv, string name)
    {
        string text = UserText.Decode(csv);
        string header = text.TrimStart().Split(['\r', '\n'], 2)[0];
        using var reader = Sep.New(",;\t".MaxBy(separator => header.AsSpan().Count(separator)))
            .Reader(o => o with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
            .FromText(text);
        using var tidy = new MemoryStream();
        var marks = new DecimalMarks();
        string[] columns = NextRow() ?? throw Fault(1, "the file is empty. It needs a header line and rows.");
        if (columns.CountBy(column => column).FirstOrDefault(column => column.Value > 1) is { Key: { } twice })
        {
            throw Fault(1, $"there are two columns \"{twice}\". The first line must give each its own name.");
        }

        using (var table = new TableWriter(tidy, columns))
        {
            while (NextRow() is { } cells)
            {
                int line = reader.Current.LineNumberFrom;
                if (cells.Length != columns.Length)
                {
                    throw Fault(line, $"the row has {cells.Length} cells and the first line {columns.Length}. "
                        + "Start with the names of the columns, and give each row a cell for every one.");
                }

                Array.ForEach(cells, cell => Write(table, cell, line));
                table.EndRow();
            }
        }

        return marks.Ambiguity() is var (at, doubt) ? throw Fault(at, doubt) : new(tidy.ToArray());

        string[]? NextRow()
        {
            while (reader.MoveNext())
            {
                if (reader.Current[..].ToStringsArray() is var cells && !cells.All(string.IsNullOrWhiteSpace))
                {
                    return cells;
                }
            }

            return null;
        }

        void Write(TableWriter table, string cell, int line)
        {
            if (DecimalMarks.Parse(cell) is { } number)
            {
                marks.See(cell, line);
                table.Number(number);
            }
            else
            {
                // How R and Python write a missing or infinite value, neither of which can be drawn.
                table.Text(cell.ToLowerInvariant() is "na" or "nan" or "inf" or "-inf" ? "" : cell);
            }
        }

        StageFailedException Fault(int line, string message) => new($"{name}:{line}: {message}");
    }
}
