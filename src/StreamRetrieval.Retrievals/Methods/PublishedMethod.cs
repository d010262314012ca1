using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods.Baran1995;
using StreamRetrieval.Retrievals.Methods.Liou1994;
using StreamRetrieval.Retrievals.Methods.Liu2000;
using StreamRetrieval.Retrievals.Methods.Mitchell2006;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals.Methods;

/// <summary>Sees a scene's blocks in their order, before their clear sky is corrected, and learns from each that is new.</summary>
/// <returns>The block's retrieval, to be run on any thread once the first guess has been made.</returns>
internal delegate Func<CloudAnswer> SceneFollower(PatchedBlock patched, bool isNew);

/// <summary>A paper's method, run beside the best estimate.</summary>
/// <param name="name">Its name in <c>--methods</c>, and the prefix of its columns.</param>
internal abstract class PublishedMethod(string name)
{
    public string Name => name;

    /// <param name="scheme">Of ice sizes; null to choose by latitude.</param>
    public static IReadOnlyList<PublishedMethod> All(SizeScheme? scheme = null, float cirrusThicknessM = OuCirrus.UsualThicknessM) =>
        [new Mitchell2006Method(scheme), new Mitchell2011Method(), new Baran1995Method(), new Liou1994Method(cirrusThicknessM), new Liu2000Method()];

    /// <summary>The bands that it needs and a block lacks, in words; null if there are none. Its columns are empty without them.</summary>
    public virtual string? Lacks(PatchedBlock patched) => null;

    /// <summary>Starts on an imager's scene. Null if it is no method for imagers.</summary>
    public virtual SceneFollower? Begin() => null;

    /// <summary>Its answer for a spectrum. Null if it is no method for the ground.</summary>
    public virtual CloudAnswer? Retrieve(GroundProduct best) => null;

    /// <summary>Its answer for a sounder's block. Null if it is no microwave method.</summary>
    public virtual SounderAnswer? Retrieve(SounderProduct best) => null;

    /// <summary>Columns with nothing in them yet.</summary>
    protected CloudAnswer Blank(PatchedBlock patched, Quantity[] quantities) => new CloudAnswer(Name, [], []).With(quantities, patched.NewColumn);
}
