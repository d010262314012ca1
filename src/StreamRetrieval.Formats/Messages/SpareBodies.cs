namespace StreamRetrieval.Formats.Messages;

/// <summary>Arrays that serve again, for whoever is done with each body before the next. Kafka's client takes only whole arrays, and a scene's come in few sizes.</summary>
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
