using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Pipeline;

/// <summary>One input on its way through the stages, gathering what each makes of it. Only one stage holds it at a time.</summary>
/// <param name="scenes">Of the stream that it came in.</param>
/// <param name="offset">Its place in that stream.</param>
internal class Work(Func<Observation> decode, OpenScenes scenes, long offset)
{
    public Func<Observation> Decode => decode;

    public OpenScenes Scenes => scenes;

    public long Offset => offset;

    public Observation? Observation { get; set; }

    public SceneState? Scene { get; set; }

    public List<SceneState> Ended { get; } = [];

    /// <summary>Where to resume the stream, once this input's products and all before them are safe.</summary>
    public long ResumeFrom { get; set; }

    public PatchedBlock? Patched { get; set; }

    public List<ClearSample> ClearSamples { get; set; } = [];

    public ClearSkyCorrection? Correction { get; set; }

    /// <summary>Whether its block has come before.</summary>
    public bool IsRepeat { get; set; }

    /// <summary>The published methods, with what they know of the scene, ready to run on this block.</summary>
    public IReadOnlyList<Func<CloudAnswer>> Methods { get; set; } = [];

    public BetaBins? Beta { get; set; }

    public IReadOnlyList<CloudAnswer> Answers { get; set; } = [];

    public ImagerProduct? Imager { get; set; }

    public GroundProduct? Ground { get; set; }

    public SounderProduct? Sounder { get; set; }

    public IReadOnlyList<SounderAnswer> SounderAnswers { get; set; } = [];

    public BlockSighting? Sighting { get; set; }

    public List<Product> Products { get; } = [];

    /// <summary>Why it can never be processed. The later stages then pass it by.</summary>
    public string? Rejection { get; set; }

    /// <summary>Lets go of what the stages made, once it is delivered.</summary>
    /// <remarks>Work that outlives one collection counts as alive in the next, and the collector would copy all that it holds.</remarks>
    public void Release()
    {
        (Observation, Imager, Sounder, Sighting, Beta, Correction) = (null, null, null, null, null, null);
        Products.Clear();
    }
}
