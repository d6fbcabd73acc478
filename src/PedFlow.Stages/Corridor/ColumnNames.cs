using System.Text;
using System.Text.RegularExpressions;
using PedFlow.Engine.Reading;

namespace PedFlow.Stages.Corridor;

/// <summary>What a column of a recording holds. The first four are in the order of a file that does not name them.</summary>
internal enum Column
{
    Id,
    Frame,
    X,
    Y,
    Other,
}

/// <summary>
/// A line that names the columns of a recording, such as <c>id frame x/cm y/cm</c> or <c>"Frame";"ID";"X [m]";"Y [m]"</c>.
/// </summary>
internal sealed partial record ColumnNames(IReadOnlyList<Column> Columns, char Separator)
{
    public static IReadOnlyList<Column> Needed { get; } = [Column.Id, Column.Frame, Column.X, Column.Y];

    /// <summary>The names on a line, if id, frame, x and y are among them.</summary>
    public static ColumnNames? Find(string line)
    {
        byte[] bare = Encoding.UTF8.GetBytes(Units().Replace(line, ""));
        foreach (char separator in (ReadOnlySpan<char>)[';', ',', '\t', '|', Fields.WhiteSpace])
        {
            List<Column> columns = [];
            foreach (var name in new Fields(bare, separator))
            {
                columns.Add(Meaning(UserText.Decode(name)));
            }

            if (Needed.All(columns.Contains))
            {
                return new(columns, separator);
            }
        }

        return null;
    }

    public static string NameOf(Column column) => column.ToString().ToLowerInvariant();

    private static Column Meaning(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
    {
        "id" or "persid" or "personid" or "pedid" or "pedestrianid" or "agentid" or "trackid" => Column.Id,
        "frame" or "fr" or "frameid" or "framenumber" or "frameno" or "framenr" => Column.Frame,
        "x" or "posx" or "xpos" or "positionx" or "xposition" or "xcoordinate" => Column.X,
        "y" or "posy" or "ypos" or "positiony" or "yposition" or "ycoordinate" => Column.Y,
        _ => Column.Other,
    };

    [GeneratedRegex(@" ?(\[[^\]]{0,20}\]|\([^)]{0,20}\)|/ ?[a-z]{1,12}\b|(_| in )[cm]?m\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Units();
}
