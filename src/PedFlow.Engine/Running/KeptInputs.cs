using PedFlow.Engine.Disk;

namespace PedFlow.Engine.Running;

/// <summary>
/// The cached results that one run's stages read, kept for the next run with what was derived from them, such as a parsed table.
/// A user who tunes a setting reruns the same stages on the same unchanged inputs.
/// </summary>
/// <param name="room">How many bytes of outputs the kept results may have together.</param>
internal sealed class KeptInputs(long room = 32 << 20)
{
    private readonly Lock gate = new();
    private Dictionary<string, StageInput> earlier = [], used = [];
    private long taken;

    /// <summary>The input that stands for a result whose objects this run has found intact; null if there is no room.</summary>
    public StageInput? Of(StageResult result, ObjectStore objects)
    {
        string key = result.ToJson();
        lock (gate)
        {
            if (used.TryGetValue(key, out var input))
            {
                return input;
            }

            long size = result.Outputs.Sum(output => FileStamp.Of(objects.PathOf(output.Hash))?.Size ?? 0);
            if (taken + size > room)
            {
                return null;
            }

            taken += size;
            return used[key] = earlier.GetValueOrDefault(key) ?? new(result, objects);
        }
    }

    /// <summary>Lets go of what the run did not read, and after a failure of all, since a failed parse stays failed.</summary>
    public void EndRun(bool succeeded) => (earlier, used, taken) = (succeeded ? used : [], [], 0);
}
