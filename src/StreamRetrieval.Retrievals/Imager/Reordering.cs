namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Takes values from given places, in order. Neighbours mostly stay neighbours, so they are copied in runs.</summary>
internal sealed class Reordering
{
    /// <summary>Where runs are shorter than this on average, as in a table, one by one is quicker.</summary>
    private const int ShortestRun = 8;

    private readonly int[] places;
    private readonly List<int> starts = [];

    public Reordering(int[] places)
    {
        this.places = places;
        for (var i = 0; i < places.Length; i++)
        {
            if (i == 0 || places[i] != places[i - 1] + 1)
            {
                starts.Add(i);
            }
        }

        starts.Add(places.Length);
    }

    public TValue[] Take<TValue>(TValue[] from) => Take(from, GC.AllocateUninitializedArray<TValue>(places.Length));

    public TValue[] Take<TValue>(TValue[] from, TValue[] into)
    {
        var (at, isByRun) = (places, places.Length >= ShortestRun * starts.Count);
        for (var run = 0; isByRun && run + 1 < starts.Count; run++)
        {
            from.AsSpan(at[starts[run]], starts[run + 1] - starts[run]).CopyTo(into.AsSpan(starts[run]));
        }

        for (var i = 0; !isByRun && i < at.Length; i++)
        {
            into[i] = from[at[i]];
        }

        return into;
    }
}
