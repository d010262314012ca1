using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>One vector of pixels, with every <see cref="Field"/> at hand.</summary>
internal sealed class PixelLanes<T>(PatchedBlock block)
    where T : unmanaged, ILanes<T>
{
    private readonly T[] values = new T[block.Fields.Length];

    public ref T this[Field field] => ref values[(int)field];

    public T Radiance(int band) => values[(int)Field.Radiance + band];

    /// <summary>Takes the slots from <paramref name="first"/> on.</summary>
    public void Load(int first)
    {
        var fields = block.Fields;
        for (var field = 0; field < fields.Length; field++)
        {
            values[field] = T.Load(fields[field].AsSpan(first));
        }
    }

    /// <summary>Takes any slots, one for each lane.</summary>
    public void Gather(ReadOnlySpan<int> slots)
    {
        if (slots[T.Count - 1] - slots[0] == T.Count - 1 && slots[T.Count - 1] != slots[T.Count - 2])
        {
            Load(slots[0]);
            return;
        }

        var lanes = MemoryMarshal.Cast<T, float>(values.AsSpan());
        slots = slots[..T.Count];
        foreach (var field in block.Fields)
        {
            for (var lane = 0; lane < slots.Length; lane++)
            {
                lanes[lane] = field[slots[lane]];
            }

            lanes = lanes[T.Count..];
        }
    }

    /// <summary>Sets a field, here and in the block.</summary>
    public void Store(Field field, int first, T value) => T.Store(this[field] = value, block[field].AsSpan(first));
}
