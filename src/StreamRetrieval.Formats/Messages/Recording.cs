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
        using var file = InputFile.Open(path);
        return new(path, (long)Math.Round((double)Next(file).Count * file.Length / file.Position), Read(path, settings, report));
    }

    public static void Write(Stream file, Observation observation) => file.Write(InputMessage.Encode(observation).Body.Span);

    private static IEnumerable<Observation> Read(string path, InputSettings settings, IInputReport report)
    {
        using var file = report.Try(path, () => InputFile.Open(path));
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

    // Where a message ends shows only in its headers. So more is read until they fit.
    private static Observation Next(Stream file)
    {
        var start = file.Position;
        for (var size = 1L << 16; ; size *= 16)
        {
            var bytes = file.ReadAt(start, Math.Min(size, file.Length - start));
            var isAll = start + bytes.Length == file.Length || size > ArrowMessage.MostBytesRead;
            if (Length(bytes, start, isAll) is { } length && (isAll || length < bytes.Length))
            {
                file.Position = start + length;
                return InputMessage.Decode(bytes.AsMemory(0, length));
            }
        }
    }

    private static int? Length(byte[] bytes, long start, bool isAll)
    {
        try
        {
            return ArrowFraming.Length(bytes);
        }
        catch (InvalidDataException error)
        {
            return isAll ? throw new InvalidDataException($"the message at byte {start} is cut short or damaged", error) : null;
        }
    }
}
