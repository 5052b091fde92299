using PiisDsl.CompilerServices;
using PiisDsl.Execution;
using PiisDsl.Traces;

namespace PiisDsl;

/// <summary>Who moves in a step.</summary>
public enum StepKind
{
    /// <summary>Nobody, and nothing changes.</summary>
    Silent,

    /// <summary>One agent or the environment, and whoever runs a handler for it.</summary>
    Async,

    /// <summary>Everyone.</summary>
    Sync,
}

/// <summary>
/// One step of a counterexample. Agents go by their template and a number from 1, as in "Robot 2"; the environment by its type.
/// The static methods are for writing an action of several steps: an <c>async Task</c> runs as one step from each await to the next.
/// </summary>
public sealed class Step
{
    readonly Move move;
    readonly Roster roster;

    internal Step(Move move, Roster roster) => (this.move, this.roster) = (move, roster);

    /// <summary>Who moves.</summary>
    public StepKind Kind => move.Action switch
    {
        null => StepKind.Silent,
        { IsSync: true } => StepKind.Sync,
        _ => StepKind.Async,
    };

    /// <summary>The one who takes an async action; otherwise null.</summary>
    public string? Agent => move.Initiator is { } member ? roster.NameOf(member) : null;

    /// <summary>The agent that runs the <c>[OnPartner]</c> handler, if the action has one.</summary>
    public string? Partner => move.Partner is { } member ? roster.NameOf(member) : null;

    /// <summary>The action's name; empty for the silent step.</summary>
    public string Action => move.Action?.Name ?? "";

    /// <summary>
    /// The values of the action's choice parameters and then of its agent parameters, with enum members and agents by name.
    /// </summary>
    public IReadOnlyList<string> Arguments =>
        field ??= [.. move.Parameters.Zip(move.Arguments, (parameter, value) => roster.Population.Format(parameter.Domain, value))];

    /// <summary>The fields that the step changes.</summary>
    public IReadOnlyList<FieldChange> Changes => field ??= [.. move.Updates.SelectMany(update =>
        roster.ChangedFields(update.Member, update.From, update.To).Select(changed => new FieldChange(roster, update, changed)))];

    /// <summary>Ends a step of an async action. Others may move before the code after the await runs.</summary>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable Next() => new(test: null);

    /// <summary>Ends a step of an async action, and blocks until a test is true. The test and what follows are one step.</summary>
    /// <param name="test">It must change nothing.</param>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable When(Func<bool> test)
    {
        ArgumentNullException.ThrowIfNull(test);
        return new(test);
    }

    /// <summary>Ends a step of an async action. The next one is checked with every value.</summary>
    /// <typeparam name="T">What a choice parameter may be, or a template, for an agent other than the caller.</typeparam>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable<T> Choose<T>() => new(test: null);

    /// <summary>
    /// Ends a step of an async action, and blocks until some value passes a test. The next step is checked with each that does. The test
    /// and what follows are one step.
    /// </summary>
    /// <typeparam name="T">What a choice parameter may be, or a template, for an agent other than the caller.</typeparam>
    /// <param name="test">It must change nothing. Its parameter may have <c>[Between]</c>.</param>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable<T> Choose<T>(Func<T, bool> test)
    {
        ArgumentNullException.ThrowIfNull(test);
        return new(test);
    }

    /// <summary>Who does what, as in "Robot 1: Move(error: 1)".</summary>
    public override string ToString() => Reports.TraceText.Label(move, roster);
}
