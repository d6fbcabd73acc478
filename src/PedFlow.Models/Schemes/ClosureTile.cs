namespace PedFlow.Models.Schemes;

/// <summary>
/// A stretch of the ring that fits the processor's cache: a row for each state of a window, and a column for each cell at
/// which a window begins. Its margins repeat the neighbouring columns, so that it can take a whole step by itself.
/// </summary>
internal static class ClosureTile
{
    public const int Width = 64;

    /// <summary>Each of the three Runge-Kutta stages reaches one column further.</summary>
    public const int Margin = 3;

    public const int Interior = Width - 2 * Margin;
}
