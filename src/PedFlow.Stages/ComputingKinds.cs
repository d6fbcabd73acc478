using PedFlow.Engine.Kinds;

namespace PedFlow.Stages;

/// <summary>The kinds of stage that compute numbers.</summary>
internal static class ComputingKinds
{
    public static IEnumerable<StageKind> All() =>
    [
    ];
}
