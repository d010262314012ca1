using System.Collections.Concurrent;

namespace StreamRetrieval.Retrievals;

/// <summary>Keeps what is costly to make and follows from its key alone. When it is full it starts afresh, which a moving satellite does not notice.</summary>
internal sealed class Shelf<TKey, TValue>(int most, Func<TKey, TValue> make)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, TValue> kept = new();

    public TValue this[TKey key]
    {
        get
        {
            if (!kept.TryGetValue(key, out var value))
            {
                if (kept.Count >= most)
                {
                    kept.Clear();
                }

                value = kept[key] = make(key);
            }

            return value;
        }
    }
}
