using PedFlow.Models.Kernels;

namespace PedFlow.Models.Lattice;

/// <summary>
/// The layout of drawn attempts. A round is one attempt of each replica in a group: three rows with a lane per replica,
/// just as vectors store them. Each lane holds an integer in its low 32 bits.
/// </summary>
internal static class Round
{
    /// <summary>Where the rows begin: who attempts, the attempt's sort (see <see cref="Thinning"/>), and its time step.</summary>
    public const int Walker = 0, Sort = Processor.MostLanes, Step = 2 * Processor.MostLanes;

    public const int Size = 3 * Processor.MostLanes;

    /// <summary>How many rounds are drawn at once: few enough to stay in the first-level cache.</summary>
    public const int PerBatch = 32;
}
