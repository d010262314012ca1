namespace StreamRetrieval.Kafka;

/// <summary>Collects garbage between scans, when there is nothing in flight to copy, so that no collection falls in the middle of one.</summary>
/// <remarks>After an easy collection the runtime would make the next one sooner, unless it has a floor. That can be set only in the environment.</remarks>
internal sealed class IdleCollector
{
    public const string FloorVariable = "DOTNET_GCgen0size";

    private const long LeastGarbageBytes = 8 << 20;

    private readonly bool hasFloor = Environment.GetEnvironmentVariable(FloorVariable) is not null;
    private long allocated;

    public void Collect()
    {
        if (hasFloor && GC.GetTotalAllocatedBytes() - allocated > LeastGarbageBytes)
        {
            GC.Collect(1);
            allocated = GC.GetTotalAllocatedBytes();
        }
    }
}
