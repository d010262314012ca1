using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Inputs;

/// <summary>A scan, a table or a recording that has been found, and can be read piece by piece.</summary>
/// <param name="Size">About how many pixels or spectra it holds, for showing progress.</param>
internal sealed record Source(string Name, long Size, IEnumerable<Observation> Observations);

/// <summary>A sound file that holds no observations. In a folder it is passed over; named by itself it is an error.</summary>
internal sealed class NotAnInputException(string message) : IOException(message);
