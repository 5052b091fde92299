namespace PiisDsl;

/// <summary>Limits and hooks for one verification. A limit left null takes the value from the <c>[Spec]</c>, or else the default.</summary>
public sealed class VerifyOptions
{
    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>
    /// The time after which the verdict is inconclusive: one minute by default, none with <see cref="Timeout.InfiniteTimeSpan"/>.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The memory that tables and BDDs may take before the verdict is inconclusive. The default is 2,048.</summary>
    public int? MemoryLimitMegabytes { get; init; }

    /// <summary>The largest system to search when verifying every size. The default is the cutoff or, without one, at least 8.</summary>
    public int? MaxAgents { get; init; }

    /// <summary>
    /// The most states in which to run code that has no step program, counting pairs with the environment's. The default is 5,000,000.
    /// </summary>
    public int? MaxLocalStates { get; init; }

    /// <summary>Is told when a phase begins, and several times a second while it lasts. Worker threads call it, one at a time.</summary>
    public IProgress<VerifyProgress>? Progress { get; init; }

    /// <inheritdoc cref="Bdd.BddManager.CollectsEagerly"/>
    internal bool CollectsEagerly { get; init; }

    /// <summary>Looks for lemmas first even in a narrow model, so that tests can hold that method against the reference.</summary>
    internal bool PrefersLemmas { get; init; }

    /// <summary>Samples only initial states, so that nothing but the induction stands between a wrong lemma and a proof.</summary>
    internal bool GuessesBlindly { get; init; }

    /// <summary>The most methods that run at once.</summary>
    internal int MostCores { get; init; } = int.MaxValue;
}
