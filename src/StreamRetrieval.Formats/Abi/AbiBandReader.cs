using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Physics;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Abi;

/// <summary>Reads one band from top to bottom, calibrated, and averaged to the thermal bands' grid. It holds only the chunks of the lines in hand.</summary>
internal sealed class AbiBandReader : IDisposable
{
    // Values of DQF. The others are 3 (no value), 4 (focal plane too warm) and fill.
    private const byte Good = 0, OutOfRange = 2;

    private readonly Hdf5File file;
    private readonly float[] calibrated = new float[1 << 16];
    private readonly int lines, columns, fineness, rowsPerRead;

    private readonly List<(int First, ushort[] Counts, byte[] Flags)> held = [];
    private readonly Stack<(int First, ushort[] Counts, byte[] Flags)> spare = [];

    /// <param name="fineness">How many of its pixels lie along one of the thermal bands'.</param>
    /// <param name="isThermal">Whether to give brightness temperatures; if not, πI/F0.</param>
    public AbiBandReader(AbiBandFile band, int fineness, bool isThermal)
    {
        (file, lines, columns, this.fineness) = (new Hdf5File(band.Path), band.Lines, band.Columns, fineness);
        try
        {
            rowsPerRead = Math.Min(file.ChunkRows("Rad") ?? 64, 1024);
            Calibrate(isThermal);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public bool Holds(int firstLine, int count) => held is [.., var last] && (firstLine + count) * fineness <= last.First + rowsPerRead;

    /// <summary>Inflates what some lines need, which is most of the work.</summary>
    public void Hold(int firstLine, int count)
    {
        var (top, end) = (firstLine * fineness, (firstLine + count) * fineness);
        held.FindAll(rows => rows.First + rowsPerRead <= top).ForEach(spare.Push);
        held.RemoveAll(rows => rows.First + rowsPerRead <= top);
        for (var first = held is [.., var last] ? last.First + rowsPerRead : top / rowsPerRead * rowsPerRead; first < end; first += rowsPerRead)
        {
            var rows = Math.Min(rowsPerRead, lines - first);
            spare.TryPop(out var old);
            held.Add((first, file.StoredRows("Rad", first, rows, old.Counts), file.Has("DQF") ? file.StoredRows("DQF", first, rows, old.Flags) : new byte[rows * columns]));
        }
    }

    /// <summary>Gives a block of the lines that are held. Where a value is usable but in doubt it sets <paramref name="suspect"/>, and where it is not, it gives NaN.</summary>
    public float[] Read(BlockPlace place, bool[] suspect)
    {
        var values = fineness == 1 ? GC.AllocateUninitializedArray<float>(place.Pixels) : new float[place.Pixels];
        for (var row = 0; row < place.Lines * fineness; row++)
        {
            var (piece, within) = Math.DivRem(place.FirstLine * fineness + row - held[0].First, rowsPerRead);
            var (start, into) = (within * columns + place.FirstColumn * fineness, row / fineness * place.Columns);
            ReadOnlySpan<byte> flags = held[piece].Flags.AsSpan(start, place.Columns * fineness);
            var sums = values.AsSpan(into, place.Columns);
            Add(held[piece].Counts.AsSpan(start, flags.Length), sums);
            for (var fine = flags.IndexOfAnyExcept(Good); fine >= 0 && fine < flags.Length; fine++)
            {
                if (flags[fine] > OutOfRange)
                {
                    sums[fine / fineness] = float.NaN;
                }
                else if (flags[fine] != Good)
                {
                    suspect[into + fine / fineness] = true;
                }
            }
        }

        return values;
    }

    public void Dispose() => file.Dispose();

    private void Add(ReadOnlySpan<ushort> counts, Span<float> sums)
    {
        var (table, share) = (calibrated, 1f / (fineness * fineness));
        if (fineness == 1)
        {
            for (var column = 0; column < sums.Length; column++)
            {
                sums[column] = table[counts[column]];
            }

            return;
        }

        for (int column = 0, fine = 0; column < sums.Length; column++)
        {
            for (var end = fine + fineness; fine < end; fine++)
            {
                sums[column] += table[counts[fine]] * share;
            }
        }
    }

    // The counts are unsigned whatever their stored type says.
    private void Calibrate(bool isThermal)
    {
        var (scale, offset) = ((float)(file.Number("Rad", "scale_factor") ?? 1), (float)(file.Number("Rad", "add_offset") ?? 0));
        var fill = (ushort)(int)(file.Number("Rad", "_FillValue") ?? -1);
        var planck = isThermal ? new Planck(Scalar("planck_fk1"), Scalar("planck_fk2"), Scalar("planck_bc1"), Scalar("planck_bc2")) : default;
        var kappa = isThermal ? 0 : Scalar("kappa0");
        Array.Fill(calibrated, float.NaN);
        for (var count = 0; count < fill; count++)
        {
            // Over the coldest clouds noise takes 3.9 µm below zero, where there is no temperature. That is still a measurement of almost nothing.
            var radiance = count * scale + offset;
            calibrated[count] = isThermal ? planck.Temperature(Math.Max(radiance, scale / 4)) : radiance * kappa;
        }

        float Scalar(string variable) => (float)file.Scalar(variable);
    }
}
