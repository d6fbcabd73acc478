using PedFlow.Figures.Drawing;
using PedFlow.Stages.Tables;

namespace PedFlow.Figures.Report;

/// <summary>The claims table of the report, after a count of the verdicts.</summary>
internal static class ClaimList
{
    public static void Write(Html html, Table claims)
    {
        var (texts, sections, quantities) = (claims.Texts("claim"), claims.Texts("section"), claims.Texts("quantity"));
        var (values, uncertainties) = (claims.Numbers("value"), claims.Numbers("uncertainty"));
        var (criteria, verdicts) = (claims.Texts("criterion"), claims.Texts("verdict"));
        var (cases, met, unmet) = (claims.Numbers("cases"), claims.Numbers("met"), claims.Texts("unmet"));
        html.Line($"""<p class="tally">""");
        foreach (var (verdict, count) in verdicts.CountBy(verdict => verdict).OrderBy(tally => Rank(tally.Key)))
        {
            html.Line($"""<span class="verdict rank-{Rank(verdict)}">{verdict}: <b>{count}</b> of {verdicts.Length}</span>""");
        }

        html.Line($"""
            </p>
            <p><small>Each value is that of the claim's least favourable case, ± its standard error from sampling.</small></p>
            <table class="claims">
            <thead><tr><th>Verdict</th><th>Claim</th><th>Measured</th><th>Criterion</th></tr></thead>
            <tbody>
            """);
        for (int row = 0; row < claims.RowCount; row++)
        {
            html.Line($"""
                <tr><td><span class="verdict rank-{Rank(verdicts[row])}">{verdicts[row]}</span></td>
                <th>{texts[row]} <small>{sections[row]}</small></th>
                <td data-label="Measured"><b>{Measured(values[row], uncertainties[row])}</b>
                <small>{quantities[row]}</small></td>
                <td data-label="Criterion">{criteria[row]} <small>{Outcome(row)}</small></td></tr>
                """);
        }

        html.Line($"</tbody></table>");

        string Outcome(int row) => cases[row] == 1 ? ""
            : met[row] == cases[row] ? $"met in all {cases[row]} cases"
            : $"met in {met[row]} of {cases[row]} cases{(met[row] > 0 && unmet[row].Length > 0 ? $"; not for {unmet[row]}" : "")}";
    }

    private static int Rank(string verdict) =>
        verdict switch { "holds" => 1, "holds in part" => 2, "does not hold" => 3, _ => 4 };

    private static string Measured(double value, double uncertainty) => !double.IsFinite(value) ? "no value"
        : uncertainty > 0 && double.IsFinite(uncertainty) ? $"{Scale.Print(value, 3)} ± {Scale.Print(uncertainty, 2)}"
        : Scale.Print(value, 3);
}
