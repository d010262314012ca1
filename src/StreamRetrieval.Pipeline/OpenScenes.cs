using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Pipeline;

/// <summary>All that is remembered of one scene while it lasts. It can be rebuilt by replaying the input from <see cref="FirstOffset"/>.</summary>
internal sealed class SceneState(Observation first, long firstOffset)
{
    private readonly HashSet<(int Line, int Column)> blocksSeen = [];

    public string Name { get; } = first.Scene;

    public long FirstOffset => firstOffset;

    /// <summary>What would end it, should its producer never do so.</summary>
    public Observation EndMark { get; } = first.EndMark();

    public ClearSkyMemory ClearSky { get; } = new();

    public SceneWatch Watch { get; } = new();

    public BetaBins Beta { get; } = new();

    /// <summary>One for each published method that is run on it.</summary>
    public List<SceneFollower>? Followers { get; set; }

    /// <summary>False for a block that came before. A repeat teaches the scene nothing.</summary>
    public bool IsNew(BlockPlace place) => blocksSeen.Add((place.FirstLine, place.FirstColumn));

    /// <summary>How many messages it has had.</summary>
    public int Messages { get; set; }
}

/// <summary>The scenes that have begun and not ended in one ordered stream of input, such as a Kafka partition.</summary>
/// <remarks>What it does follows from the input's order alone, never from a clock, so a replay does the same.</remarks>
/// <param name="history">What was told before this stream was taken up.</param>
internal sealed class OpenScenes(AlertHistory? history = null)
{
    public const int MostOpen = 10_000;

    /// <summary>A whole orbit of VIIRS takes 24,000. A scene that never ends would fill the memory, and hold its offset for ever.</summary>
    public const int MostMessages = 200_000;

    private readonly Dictionary<string, SceneState> byKey = [];

    /// <summary>Only the stage that judges alerts touches these.</summary>
    public Watches Watches { get; } = new(history ?? new([]));

    /// <summary>The offset from which a replay would rebuild every open scene; null if none is open.</summary>
    public long? OldestNeeded => byKey.Count == 0 ? null : byKey.Values.Min(scene => scene.FirstOffset);

    /// <summary>Finds or begins an observation's scene. A scene ends at its end mark, or when its key moves on.</summary>
    /// <param name="ended">Gets the scenes that this ends.</param>
    public SceneState Enter(Observation observation, long offset, List<SceneState> ended)
    {
        if (byKey.GetValueOrDefault(observation.Key) is not { } scene || scene.Name != observation.Scene)
        {
            scene = new SceneState(observation, offset);

            // A bare mark that comes late must not end the scene that followed.
            if (observation.Count == 0 && observation.EndsScene)
            {
                return scene;
            }

            ended.AddRange(byKey.TryGetValue(observation.Key, out var passed) ? [passed] : []);
            byKey[observation.Key] = byKey.Count < MostOpen || byKey.ContainsKey(observation.Key) ? scene : throw new InvalidDataException($"{MostOpen} scenes are open already");
        }

        if (!observation.EndsScene && ++scene.Messages > MostMessages)
        {
            throw new InvalidDataException($"its scene has had {MostMessages} messages, and must be ended");
        }

        if (observation.EndsScene)
        {
            byKey.Remove(observation.Key);
            ended.Add(scene);
        }

        return scene;
    }
}
