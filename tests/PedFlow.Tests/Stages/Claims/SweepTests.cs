namespace PedFlow.Tests.Stages.Claims;

public sealed class SweepTests
{
    // Right, left: still 3, 4; flat 4, 0.
    private const string Masses = """
        "masses": { "kind": "collect", "columns": ["stage", "way"], "rows": [{
          "foreach": { "stage": ["still", "flat"], "way": ["right", "left"] }, "labels": ["${stage}", "${way}"],
          "metric": "mass", "of": "${stage}", "direction": "${way}", "times": [0] }] }
        """;

    [Theory]
    [InlineData(""" "groupBy": ["way"], "least": "value" """, "still right", "flat left")]
    [InlineData(""" "groupBy": ["stage"], "greatest": "value" """, "still left", "flat right")]
    [InlineData(""" "least": "t" """, "still right")]
    public void Best_keeps_one_row_of_each_group(string settings, params string[] rows)
    {
        using var specimen = new Specimen($""" "kind": "best", "table": "masses", {settings} """, Masses);
        Assert.Equal(rows, specimen.Texts("stage").Zip(specimen.Texts("way"), (stage, way) => $"{stage} {way}"));
    }

    [Fact]
    public void Tables_are_stacked_with_labels_that_stay_numbers_or_text()
    {
        using var specimen = new Specimen("""
            "kind": "collect", "columns": ["tag"],
                "rows": [{ "foreach": { "tag": [-1.5, "-A1"] }, "labels": ["${tag}"], "table": "masses" }]
            """, Masses);
        Assert.Equal([.. Enumerable.Repeat("-1.5", 4), .. Enumerable.Repeat("'-A1", 4)], specimen.Texts("tag"));
        Assert.Equal([3, 4, 4, 0, 3, 4, 4, 0], specimen.Numbers("value"), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(""" "kind": "best", "table": "masses" """, "either \"least\" or \"greatest\"")]
    [InlineData(""" "kind": "best", "table": "masses", "least": "valeu" """, "Did you mean \"value\"?")]
    [InlineData(""" "kind": "best", "table": "out", "least": "value" """, "in a cycle")]
    [InlineData(""" "kind": "collect", "columns": ["a"], "rows": [{ "table": "masses" }] """, "0 labels for 1")]
    [InlineData(""" "kind": "collect", "columns": ["way"], "rows": [{ "labels": [1], "table": "masses" }] """,
        "two columns \"way\"")]
    [InlineData(""" "kind": "collect", "rows": [{ "table": "masses" }, { "metric": "peak", "of": "ca" }] """,
        "has other columns")]
    [InlineData(""" "kind": "collect", "rows": [{ "table": "masses", "metric": "peak" }] """, "both a \"table\" and")]
    [InlineData(""" "kind": "table-figure", "table": "masses", "x": "stag", "panels": [{ "series": ["value"] }] """,
        "Did you mean \"stage\"?")]
    public void A_table_that_cannot_be_made_is_refused_before_the_run(string stage, string message)
    {
        using var specimen = new Specimen(stage, Masses);
        Assert.Contains(message, specimen.Reply.Expect(2).Error);
    }
}
