using System.Collections.Concurrent;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Tests;

/// <summary>Reads files as the tool does, and keeps what was reported.</summary>
internal sealed class Reading : IInputReport
{
    public ConcurrentQueue<string> Failures { get; } = [];

    public ConcurrentQueue<string> Notes { get; } = [];

    public void Failed(string path, string cause) => Failures.Enqueue($"{Path.GetFileName(path)}: {cause}");

    public void Note(string text) => Notes.Enqueue(text);

    public List<Observation> All(string path, string profile = null) => [.. InputSurvey
        .Find([path], new(SensorCatalog.Get("abi-g16"), profile is null ? ProfileLibrary.None : ProfileLibrary.Read(profile, this)), this)
        .SelectMany(source => source.Observations)];

    public List<ScanBlock> Blocks(string path, string profile = null) => [.. All(path, profile).Cast<ScanBlock>()];
}
