using PedFlow.Engine;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Reading;
using PedFlow.Stages.Claims;
using PedFlow.Stages.Simulation;

namespace PedFlow.Figures;

/// <summary>Finds a misspelt column before anything runs, for the kinds whose settings tell their columns.</summary>
internal static class KnownColumns
{
    public static void Check(IStageCheck check, string setting, StageId table, params IEnumerable<string?> columns)
    {
        var settings = check.SettingsOf(table);
        var known = settings switch
        {
            EnsembleSettings => ["t", "x", "right", "left", "right_se", "left_se"],
            ModelSettings => ["t", "x", "right", "left"],
            _ => TableColumns.Of(table, check),
        };
        if (settings is FigureSettings)
        {
            check.Problem(setting, $"\"{table}\" is a figure. Name a stage that writes a table.");
        }
        else if (known.Count > 0)
        {
            foreach (string column in columns.OfType<string>().Except(known))
            {
                check.Problem(setting, $"\"{table}\" has no column \"{column}\".{Spelling.Hint(column, known)}");
            }
        }
    }
}
