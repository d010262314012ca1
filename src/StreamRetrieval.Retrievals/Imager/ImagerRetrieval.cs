using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.TwoChannel;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>The steps from a <see cref="ScanBlock"/> to its products, in order. Between the first two stands <see cref="ClearSkyMemory"/>.</summary>
/// <remarks>Each step is a pure function of its block, so any number of blocks may be in any of them at once.</remarks>
internal abstract class ImagerRetrieval
{
    /// <summary>The kernels at this processor's widest vectors.</summary>
    public static ImagerRetrieval Widest { get; } = VectorWidth.Is512 ? new ImagerRetrieval<Lanes512>() : new ImagerRetrieval<PortableLanes>();

    /// <summary>Computes the clear sky from the atmosphere alone.</summary>
    public abstract PatchedBlock ModelClearSky(ScanBlock block);

    /// <summary>Applies the scene's correction to the clear sky, and makes the first guess of phase and height.</summary>
    public abstract void FirstGuess(PatchedBlock patched, ClearSkyCorrection? correction);

    /// <summary>Fits every hypothesis to all the bands, and weighs them.</summary>
    public abstract CloudAnswer BestEstimate(PatchedBlock patched);

    /// <summary>Closes a pair of bands, as the published methods begin, once the first guess has been made.</summary>
    public abstract ClosedBlock Close(PatchedBlock patched, Closure closure);
}

internal sealed class ImagerRetrieval<T> : ImagerRetrieval
    where T : unmanaged, ILanes<T>
{
    public override PatchedBlock ModelClearSky(ScanBlock block)
    {
        var patched = PatchSorter.Sort(block);
        MeasurementLoader.Load<T>(patched);
        patched.Noise = NoiseSurvey.Measure(patched);
        SurfacePriors.Set<T>(patched);
        ClearRadiances.Compute<T>(patched);
        return patched;
    }

    public override void FirstGuess(PatchedBlock patched, ClearSkyCorrection? correction)
    {
        if (correction is not null)
        {
            correction.Apply(patched);
            ClearRadiances.Compute<T>(patched);
        }

        FireScreen.Apply<T>(patched);
        new TwoChannelRetrieval<T>(patched, Closure.WindowAndPartner).Guess();
    }

    public override CloudAnswer BestEstimate(PatchedBlock patched) => new BestEstimator<T>(patched).Run();

    public override ClosedBlock Close(PatchedBlock patched, Closure closure) => new TwoChannelRetrieval<T>(patched, closure).Run();
}
