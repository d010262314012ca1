using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Messages;

/// <summary>Any observation, to and from the body of a message.</summary>
internal static class InputMessage
{
    public static (string Topic, ReadOnlyMemory<byte> Body) Encode(Observation observation) => observation switch
    {
        ScanBlock block => (Topics.Scanlines, ArrowMessage.Write(ScanlineMessage.ToBatch(block))),
        Spectrum spectrum => (Topics.Spectra, ArrowMessage.Write(SpectrumMessage.ToBatch(spectrum))),
        _ => throw new ArgumentException($"No topic carries a {observation.GetType().Name}.", nameof(observation)),
    };

    /// <exception cref="InvalidDataException">The body holds nothing that can be retrieved.</exception>
    public static Observation Decode(ReadOnlyMemory<byte> body)
    {
        var batch = ArrowMessage.Read(body);
        try
        {
            return batch.Schema.GetFieldByName(SpectrumMessage.Wavenumber.Name) is null ? ScanlineMessage.FromBatch(batch) : SpectrumMessage.FromBatch(batch);
        }
        catch (Exception error) when (error is ArgumentException or IndexOutOfRangeException or OverflowException)
        {
            // Arrow checks a column's buffers only as they are read.
            throw ArrowFraming.Refused("a column's buffers do not match its length", error);
        }
    }
}
