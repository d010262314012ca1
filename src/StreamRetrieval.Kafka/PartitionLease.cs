using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka;

/// <summary>One partition, from when it is given to this instance until it is taken away.</summary>
/// <remarks>All its state hangs here. If the partition comes back it gets a new lease, and work of the old one cannot touch that.</remarks>
/// <param name="committed">Where the group left off, if it has read the partition before.</param>
internal sealed class PartitionLease(TopicPartition partition, long? committed, AlertHistory history)
{
    private const long Nothing = -1;

    private readonly Lock gate = new();
    private readonly Dictionary<string, (SceneState Scene, DateTime Heard, DateTime Published)> open = [];
    private long resumeFrom = Nothing, stored = Nothing, done = Nothing;
    private DateTime lastPublished;

    public TopicPartition Partition => partition;

    public OpenScenes Scenes { get; } = new(history);

    /// <summary>The offset after the last input whose products are acknowledged, if there is one.</summary>
    public long? Done => Volatile.Read(ref done) is not Nothing and var offset ? offset : null;

    /// <summary>The first offset that this lease has read, and the one after its last.</summary>
    public (long First, long Next)? Read { get; set; }

    /// <summary>The offset that should come next, if that is known.</summary>
    public long? Expected => Read?.Next ?? committed;

    /// <summary>Notes that the products of this input, and of all before it, are safe.</summary>
    public void Acknowledge(KafkaWork work, DateTime now)
    {
        lock (gate)
        {
            (resumeFrom, done, lastPublished) = (work.ResumeFrom, work.Offset + 1, work.Input.Message.Timestamp.UtcDateTime);
            if (work is { Observation: { } observation, Scene: { } scene })
            {
                if (!observation.EndsScene)
                {
                    open[observation.Key] = (scene, now, lastPublished);
                }
                else if (observation.Count > 0 || open.GetValueOrDefault(observation.Key).Scene == scene)
                {
                    open.Remove(observation.Key);
                }
            }
        }
    }

    /// <summary>The offset that may be committed, if it has moved since the last call.</summary>
    public long? TakeOffset()
    {
        lock (gate)
        {
            return resumeFrom == stored ? null : stored = resumeFrom;
        }
    }

    /// <summary>The open scenes that have had no input for so long. Each is given once.</summary>
    /// <param name="isCaughtUp">If not, more of a scene may be waiting, unless what was published that much later has been read.</param>
    public List<SceneState> TakeSilent(DateTime now, TimeSpan timeout, bool isCaughtUp)
    {
        lock (gate)
        {
            var silent = open.Where(entry => now - entry.Value.Heard > timeout && (isCaughtUp || lastPublished - entry.Value.Published > timeout)).ToList();
            silent.ForEach(entry => open.Remove(entry.Key));
            return silent.ConvertAll(entry => entry.Value.Scene);
        }
    }
}

/// <summary>An input that came from a partition.</summary>
internal sealed class KafkaWork(ConsumeResult<byte[]?, byte[]?> input, PartitionLease lease)
    : Work(() => InputMessage.Decode(input.Message.Value), lease.Scenes, input.Offset)
{
    public ConsumeResult<byte[]?, byte[]?> Input => input;

    public PartitionLease Lease => lease;
}
