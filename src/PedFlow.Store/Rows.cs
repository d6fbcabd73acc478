using Microsoft.Data.Sqlite;
using PedFlow.Engine;

namespace PedFlow.Store;

/// <summary>The cache proper: what a key gave. <c>gc</c> deletes from this table alone.</summary>
internal sealed class ResultRow
{
    public required string Key { get; init; }

    /// <summary>A <see cref="StageResult"/> as JSON.</summary>
    public required string Result { get; init; }

    /// <summary>Of the other two. SQLite notices damage to its own structure, but not to a value.</summary>
    public required string Checksum { get; init; }

    public static ResultRow Of(ContentHash key, StageResult result)
    {
        string json = result.ToJson();
        return new() { Key = key.Hex, Result = json, Checksum = ContentHash.Of(key.Hex, json).Short };
    }

    /// <summary>The result, or null if the row is damaged.</summary>
    public StageResult? ToResult() => ContentHash.Of(Key, Result).Short == Checksum ? StageResult.Parse(Result) : null;
}

/// <summary>A <see cref="StageRecord"/>, stored once however many runs had it.</summary>
internal sealed class StageVersionRow
{
    public const string Columns = "v.Id, v.StageId, v.Kind, v.Settings, v.Inputs, v.Files, v.Code, v.Key, v.Result, v.Series";

    /// <summary>The first 64 bits of a hash that stands for the other columns.</summary>
    public required long Id { get; init; }

    public required string StageId { get; init; }

    public required string Kind { get; init; }

    public required string Settings { get; init; }

    public required string Inputs { get; init; }

    public required string Files { get; init; }

    public string? Code { get; init; }

    public string? Key { get; init; }

    public string? Result { get; init; }

    public string? Series { get; init; }

    /// <summary>Reads the <see cref="Columns"/>, where EF Core would take too long to start.</summary>
    public static StageVersionRow Read(SqliteDataReader row) => new()
    {
        Id = (long)row[nameof(Id)],
        StageId = $"{row[nameof(StageId)]}",
        Kind = $"{row[nameof(Kind)]}",
        Settings = $"{row[nameof(Settings)]}",
        Inputs = $"{row[nameof(Inputs)]}",
        Files = $"{row[nameof(Files)]}",
        Code = row[nameof(Code)] as string,
        Key = row[nameof(Key)] as string,
        Result = row[nameof(Result)] as string,
        Series = row[nameof(Series)] as string,
    };

    /// <summary>The key stands for the code and the content of the inputs and files, and the settings have their names.</summary>
    public static long IdOf(StageRecord record)
    {
        var hash = ContentHash.Of(
            record.Id.Text, "\n", record.Kind, "\n", record.Settings, "\n", record.Key?.Hex, "\n", record.Result?.ToJson());
        return Convert.ToInt64(hash.Hex[..16], 16);
    }

    /// <summary>The record, or null if the row's text is damaged.</summary>
    public StageRecord? ToRecord() => StoredJson.TryRead(Settings, _ => new StageRecord(Engine.StageId.Parse(StageId), Kind, Settings)
    {
        Inputs = StoredJson.TryRead(Inputs, NamedHash.FromJson) ?? throw new FormatException(),
        Files = StoredJson.TryRead(Files, NamedHash.FromJson) ?? throw new FormatException(),
        Code = Code is null ? null : ContentHash.Parse(Code),
        Key = Key is null ? null : ContentHash.Parse(Key),
        Series = Series is null ? null : ContentHash.Parse(Series),
        Result = Result is null ? null : StageResult.Parse(Result) ?? throw new FormatException(),
    });
}

/// <summary>How a stage ended in a run.</summary>
internal sealed class RunStageRow
{
    public required long RunId { get; init; }

    public required long VersionId { get; init; }

    public required string State { get; init; }

    /// <summary>Null for a stage that was simply up to date.</summary>
    public string? Reason { get; init; }

    public required double Seconds { get; init; }
}
