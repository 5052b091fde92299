namespace PiisDsl.Drivers;

/// <summary>How the code has departed from the model.</summary>
internal abstract record Symptom;

/// <param name="HasWaited">The patience has run out. Otherwise no waiting could have helped.</param>
internal sealed record WrongSight(Sight Sight, bool HasWaited) : Symptom;

/// <param name="Culprit">A call, its task, an observation, the constructor or <c>Dispose</c>.</param>
internal sealed record Threw(string Culprit, Exception Cause) : Symptom;

internal sealed record Blocked(string Culprit) : Symptom;

/// <summary>A run that has failed.</summary>
/// <param name="History">The steps that went well; null if not even the start did.</param>
/// <param name="Step">The one that did not; null if the driver was being disposed.</param>
/// <param name="MayBeHaste">See <see cref="BeliefGraph.MayBeHaste"/>.</param>
internal sealed record Failure(History? History, CallStep? Step, Symptom Symptom, bool MayBeHaste)
{
    public List<DriverCall> Calls { get; } =
        [.. History.Unroll(History).Select(run => run.Step).Append(Step).Select(step => step?.Call).OfType<DriverCall>()];
}
