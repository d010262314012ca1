using System.Diagnostics;
using System.Runtime.InteropServices;
using StreamRetrieval.Formats.Abi;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Cli.Benchmarks;

/// <summary>The baseline of <c>run</c>: what Unidata's netCDF C library takes, on one core, just to read ABI files.</summary>
internal static class NetCdfLibrary
{
    private delegate int Open(string path, int mode, out int file);

    private delegate int Find(int file, string name, out int variable);

    private delegate int Get(int file, int variable, short[] values);

    private delegate int Close(int file);

    /// <summary>Null if the library is not installed, or none of the files is ABI's.</summary>
    public static TimeSpan? TimeToRead(string path)
    {
        var library = Enumerable.Range(15, 12).Select(version => $"libnetcdf.so.{version}").Append("libnetcdf.dylib").Append("netcdf.dll")
            .Select(name => NativeLibrary.TryLoad(name, out var handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
        List<AbiBandFile> bands = [.. FileKinds.Expand(path).Where(file => FileKinds.Of(file) == FileKind.Hdf5).Select(Band).OfType<AbiBandFile>()];
        if (library == 0 || bands.Count == 0)
        {
            return null;
        }

        var (values, clock) = (new short[bands.Max(band => band.Lines * band.Columns)], Stopwatch.StartNew());
        foreach (var band in bands)
        {
            Check(Function<Open>("nc_open")(band.Path, 0, out var file));
            Array.ForEach(["Rad", "DQF"], name => Check(Function<Find>("nc_inq_varid")(file, name, out var variable) is not 0 and var error ? error : Function<Get>("nc_get_var")(file, variable, values)));
            Check(Function<Close>("nc_close")(file));
        }

        return clock.Elapsed;

        TDelegate Function<TDelegate>(string name) => Marshal.GetDelegateForFunctionPointer<TDelegate>(NativeLibrary.GetExport(library, name));
    }

    // The library writes into our buffer unchecked, so both arrays must be of the size and width that it was made for.
    private static AbiBandFile? Band(string path)
    {
        using var file = new Hdf5File(path);
        return AbiBandFile.Recognises(file) && file.Has("DQF") && file.Shape("DQF").SequenceEqual(file.Shape("Rad")) && file.ValueBytes("Rad") <= 2 && file.ValueBytes("DQF") <= 2 ? AbiBandFile.Describe(file) : null;
    }

    private static void Check(int status) => _ = status == 0 ? 0 : throw new IOException($"the netCDF library gave error {status}");
}
