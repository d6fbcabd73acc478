using System.Text;
using PedFlow.Engine;

namespace PedFlow.Store;

/// <summary>
/// The newest <see cref="ResultRow"/>s, as the bytes of their columns in a line. That takes the least room, and leaves checking
/// and parsing to all of the run's threads, for the rows that they ask for.
/// </summary>
internal sealed class RecentResults
{
    private const int KeyLength = 64, ChecksumLength = 12;

    private readonly Dictionary<string, byte[]> byShortKey = [];

    public RecentResults(Sql sql, int count) => sql.Rows(
        row => byShortKey.TryAdd(row.GetString(0), (byte[])row.GetValue(1)),
        """
        SELECT substr(ifnull(Key, ''), 1, 12), CAST(ifnull(Key || Result || Checksum, '') AS BLOB) FROM Results
        ORDER BY rowid DESC LIMIT $1
        """,
        count);

    /// <summary>Null if the row is not among these, or is damaged.</summary>
    public StageResult? Find(ContentHash key) =>
        byShortKey.TryGetValue(key.Short, out byte[]? line) && line.Length > KeyLength + ChecksumLength
            && Ascii.Equals(line.AsSpan(..KeyLength), key.Hex)
            && Ascii.Equals(line.AsSpan(^ChecksumLength..), ContentHash.Of(line.AsSpan(..^ChecksumLength)).Short)
            ? StageResult.Parse(line.AsSpan(KeyLength..^ChecksumLength))
            : null;
}
