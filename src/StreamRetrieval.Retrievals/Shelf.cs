using System.Collections.Concurrent;

namespace StreamRetrieval.Retrievals;

/// <summary>Keeps what is costly to make and follows from its key alone. When it is full it starts afresh, which a moving satellite does not notice.</summary>
internal sealed class Shelf<TKey, TValue>(int most, Func<TKey, TValue> make)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, TValue> kept = new();

    /// <summary>The dictionary's own count would take all its locks.</summary>
    private int made;

    public TValue this[TKey key]
    {
        get
        {
            if (!kept.TryGetValue(key, out var value))
            {
                if (Interlocked.Increment(ref made) % most == 0)
                {
                    kept.Clear();
                }

                value = kept[key] = make(key);
            }

            return value;
        }
    }
}
