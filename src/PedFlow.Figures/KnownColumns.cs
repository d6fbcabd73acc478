using PedFlow.Engine;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Reading;
using PedFlow.Stages.Simulation;

namespace PedFlow.Figures;

/// <summary>Finds a misspelt column before anything runs, for the kinds whose columns never change.</summary>
internal static class KnownColumns
{
    public static void Check(IStageCheck check, string setting, StageId table, params IEnumerable<string?> columns)
    {
        string[]? known = check.SettingsOf(table) switch
        {
            EnsembleSettings => ["t", "x", "right", "left", "right_se", "left_se"],
            ModelSettings => ["t", "x", "right", "left"],
            DiscrepancySettings => DiscrepancyKind.Columns,
            FigureSettings => [],
            _ => null,
        };
        if (known is [])
        {
            check.Problem(setting, $"\"{table}\" is a figure. Name a stage that writes a table.");
        }
        else if (known is not null)
        {
            foreach (string column in columns.OfType<string>().Except(known))
            {
                check.Problem(setting, $"\"{table}\" has no column \"{column}\".{Spelling.Hint(column, known)}");
            }
        }
    }
}
