using StreamRetrieval.Formats.Containers;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>How the values of a GRIB2 field are packed: its section 5.</summary>
internal sealed class GribPacking(byte[] section)
{
    private const int Simple = 0, Complex = 2, Differenced = 3;

    private readonly int template = new BigEndianReader(section, 9).UInt16();

    /// <exception cref="InvalidDataException">It is packed in a way that is not read.</exception>
    public void RequireKnown()
    {
        if (template is not (Simple or Complex or Differenced))
        {
            var name = template switch { 4 => "IEEE floats", 40 or 40_000 => "JPEG 2000", 41 or 40_010 => "PNG", 42 => "CCSDS", 50 or 51 => "spherical harmonics", 61 => "logarithms", 200 => "run lengths", _ => "an unknown method" };
            throw new InvalidDataException($"it is packed by {name} (template 5.{template}), and only simple and complex packing are read; 'grib_set -r -s packingType=grid_simple' converts it");
        }
    }

    /// <summary>NaN where a value is missing.</summary>
    /// <param name="data">Section 7.</param>
    /// <param name="bitmap">Section 6, if it has a bit for each point.</param>
    public float[] Unpack(byte[] data, byte[]? bitmap, int points)
    {
        var (header, bits) = (new BigEndianReader(section, 5), new BigEndianReader(data, 5));
        var (count, reference, binary, decimals, width) = (header.Int32(), BitConverter.Int32BitsToSingle(header.Skip(2).Int32()), header.SignAndSize(16), header.SignAndSize(16), header.Byte());
        var packed = count >= 0 && count <= points && (bitmap is not null || count == points) ? new double[count] : throw new InvalidDataException("a field is not of the size of its grid");
        if (template == Simple)
        {
            foreach (ref var value in packed.AsSpan())
            {
                value = bits.Bits(width);
            }
        }
        else
        {
            Groups(header.Skip(2), bits, width, packed);
        }

        var (step, scale, present, values) = (Math.Pow(2, binary), Math.Pow(10, -decimals), bitmap is null ? null : new BigEndianReader(bitmap, 6), new float[points]);
        for (int point = 0, next = 0; point < points; point++)
        {
            values[point] = present?.Bits(1) != 0 && next < count ? (float)((reference + packed[next++] * step) * scale) : float.NaN;
        }

        return values;
    }

    // Each group has a reference, a width and a length of its own. All ones, or one less, may mark a missing value.
    private void Groups(BigEndianReader header, BigEndianReader bits, int referenceBits, double[] values)
    {
        var (missingKinds, groups, leastWidth, widthBits) = (header.Byte(), header.Skip(8).Int32(), header.Byte(), header.Byte());
        var (leastLength, lengthStep, lastLength, lengthBits) = (header.Int32(), header.Byte(), header.Int32(), header.Byte());
        var (order, startBytes) = template == Differenced ? (header.Byte(), header.Byte()) : (0, 0);
        if (groups < 0 || groups > values.Length || order > 2)
        {
            throw Damaged();
        }

        // A field that is the same everywhere has no groups.
        if (groups == 0)
        {
            return;
        }

        long[] starts = [.. Enumerable.Range(0, order > 0 ? order + 1 : 0).Select(_ => bits.SignAndSize(8 * startBytes))];
        var (references, widths, lengths, next) = (OfEachGroup(referenceBits), OfEachGroup(widthBits), OfEachGroup(lengthBits), 0);
        for (var group = 0; group < groups; group++)
        {
            var (width, length) = ((int)Math.Min(leastWidth + widths[group], 99), group == groups - 1 ? lastLength : leastLength + lengths[group] * lengthStep);
            for (var end = length >= 0 && length <= values.Length - next ? next + length : throw Damaged(); next < end; next++)
            {
                var offset = bits.Bits(width);
                values[next] = (width == 0 ? (1L << referenceBits) - references[group] : (1L << width) - offset) <= missingKinds ? double.NaN : references[group] + offset;
            }
        }

        Integrate(next == values.Length ? values : throw Damaged(), starts);

        long[] OfEachGroup(int width)
        {
            long[] all = [.. Enumerable.Range(0, groups).Select(_ => bits.Bits(width))];
            bits.Align();
            return all;
        }
    }

    // Undoes first or second differences. The starts are the first values, and then the least difference.
    private static void Integrate(double[] values, long[] starts)
    {
        var (order, seen, last, beforeLast) = (starts.Length - 1, 0, 0.0, 0.0);
        for (var i = 0; order > 0 && i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                values[i] = seen < order ? starts[seen++] : values[i] + starts[^1] + (order == 1 ? last : 2 * last - beforeLast);
                (beforeLast, last) = (last, values[i]);
            }
        }
    }

    private static InvalidDataException Damaged() => new("the groups of a field are damaged");
}
