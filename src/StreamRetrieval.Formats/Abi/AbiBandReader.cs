using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Physics;

namespace StreamRetrieval.Formats.Abi;

/// <summary>Reads one band from top to bottom, calibrated, and averaged to the thermal bands' grid. It holds one row of chunks at a time.</summary>
internal sealed class AbiBandReader : IDisposable
{
    // Values of DQF. The others are 3 (no value), 4 (focal plane too warm) and fill.
    private const byte Good = 0, OutOfRange = 2;

    private readonly Hdf5File file;
    private readonly float[] calibrated = new float[1 << 16];
    private readonly int lines, columns, fineness, rowsPerRead;

    private (int First, ushort[] Counts, byte[] Flags) held = (0, [], []);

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

    /// <summary>Gives whole lines. Where a value is usable but in doubt it sets <paramref name="suspect"/>, and where it is not, it gives NaN.</summary>
    public float[] Read(int firstLine, int count, bool[] suspect)
    {
        var width = columns / fineness;
        var values = new float[count * width];
        for (var row = 0; row < count * fineness; row++)
        {
            var (start, into) = (Hold(firstLine * fineness + row), row / fineness * width);
            ReadOnlySpan<ushort> counts = held.Counts.AsSpan(start, columns);
            ReadOnlySpan<byte> flags = held.Flags.AsSpan(start, columns);
            var share = 1f / (fineness * fineness);
            var sums = values.AsSpan(into, width);
            for (int column = 0, fine = 0; column < sums.Length; column++)
            {
                for (var end = fine + fineness; fine < end; fine++)
                {
                    sums[column] += calibrated[counts[fine]] * share;
                }
            }

            for (var fine = flags.IndexOfAnyExcept(Good); fine >= 0 && fine < columns; fine++)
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

    // Makes sure that a row is held, and says where it starts.
    private int Hold(int row)
    {
        if (row < held.First || row >= held.First + held.Counts.Length / columns)
        {
            var first = row / rowsPerRead * rowsPerRead;
            var count = Math.Min(rowsPerRead, lines - first);
            held = (first, file.StoredRows<ushort>("Rad", first, count), file.Has("DQF") ? file.StoredRows<byte>("DQF", first, count) : new byte[count * columns]);
        }

        return (row - held.First) * columns;
    }
}
