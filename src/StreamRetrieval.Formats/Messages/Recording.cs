using Apache.Arrow.Ipc;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Messages;

/// <summary>A file of input messages, one after another: what <c>simulate</c> writes, and what a dump of an input topic holds.</summary>
internal static class Recording
{
    public static Source Open(string path, ProfileLibrary profiles, IInputReport report)
    {
        const int BytesPerPixel = 70;
        return new(path, new FileInfo(path).Length / BytesPerPixel, Read(path, profiles, report));
    }

    public static void Write(Stream file, Observation observation) => file.Write(InputMessage.Encode(observation).Body.Span);

    private static IEnumerable<Observation> Read(string path, ProfileLibrary profiles, IInputReport report)
    {
        using var file = report.Try(path, () => File.OpenRead(path));
        while (file?.Position < file?.Length && report.Try(path, () => Next(file!)) is { } observation)
        {
            // A message's own atmosphere stands. The user's serves those that have none.
            yield return observation is ScanBlock { Profiles: [], Measured: { } time } block && profiles.Nearest(time, block.Scene, report) is { } profile
                ? block with { Profiles = [profile], ProfileOfPixel = null }
                : observation;
        }
    }

    // Only Arrow's reader knows where a stream ends. It is given no more than a message may hold, whatever the file claims.
    private static Observation Next(FileStream file)
    {
        var (start, window) = (file.Position, new byte[Math.Min(file.Length - file.Position, 1 << 20)]);
        file.ReadExactly(window);
        using var stream = new MemoryStream(window);
        try
        {
            using var reader = new ArrowStreamReader(stream, leaveOpen: true);
            reader.ReadNextRecordBatch()?.Dispose();
            reader.ReadNextRecordBatch()?.Dispose();
        }
        catch (Exception error)
        {
            throw new InvalidDataException($"the message at byte {start} is cut short or damaged", error);
        }

        file.Position = start + stream.Position;
        return InputMessage.Decode(window.AsMemory(0, (int)stream.Position));
    }
}
