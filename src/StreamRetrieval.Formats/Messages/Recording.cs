using Apache.Arrow.Ipc;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Messages;

/// <summary>A file of input messages, one after another: what <c>simulate</c> writes, and what a dump of an input topic holds.</summary>
internal static class Recording
{
    public static Source Open(string path, InputSettings settings, IInputReport report)
    {
        // Its size is reckoned from its first message.
        using var file = File.OpenRead(path);
        return new(path, (long)Math.Round((double)Next(file).Count * file.Length / file.Position), Read(path, settings, report));
    }

    public static void Write(Stream file, Observation observation) => file.Write(InputMessage.Encode(observation).Body.Span);

    private static IEnumerable<Observation> Read(string path, InputSettings settings, IInputReport report)
    {
        using var file = report.Try(path, () => File.OpenRead(path));
        while (file?.Position < file?.Length && report.Try(path, () => Next(file!)) is { } observation)
        {
            // A message's own atmosphere stands. The user's serves those that have none.
            yield return observation switch
            {
                ScanBlock { Measured: { } time } block => settings.Profiles.Complete(block, time, report),
                Spectrum spectrum => SiteSeries.Complete(spectrum, settings, report),
                _ => observation,
            };
        }
    }

    // Only Arrow's reader knows where a stream ends.
    private static Observation Next(FileStream file)
    {
        var start = file.Position;
        try
        {
            using var reader = new ArrowStreamReader(file, leaveOpen: true);
            reader.ReadNextRecordBatch()?.Dispose();
            reader.ReadNextRecordBatch()?.Dispose();
        }
        catch (Exception error)
        {
            throw new InvalidDataException($"the message at byte {start} is cut short or damaged", error);
        }

        var body = new byte[file.Position - start];
        file.Position = start;
        file.ReadExactly(body);
        return InputMessage.Decode(body);
    }
}
