namespace StreamRetrieval.Kafka;

/// <summary>The client takes only whole arrays, and copies them as it queues them. A scene's products come in few sizes, so arrays can serve again.</summary>
internal sealed class SpareBodies
{
    private const int MostSizes = 8;

    private readonly Dictionary<int, byte[]> bySize = [];

    /// <summary>A copy that holds until the next call.</summary>
    public byte[] Fill(ReadOnlySpan<byte> body)
    {
        if (!bySize.TryGetValue(body.Length, out var spare))
        {
            if (bySize.Count == MostSizes)
            {
                bySize.Clear();
            }

            spare = bySize[body.Length] = GC.AllocateUninitializedArray<byte>(body.Length);
        }

        body.CopyTo(spare);
        return spare;
    }
}
