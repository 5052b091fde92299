using PiisDsl.Language.Models;

namespace PiisDsl.Language.Drivers;

internal enum DriverResult
{
    Void,

    /// <summary>A scalar, or a struct of scalars.</summary>
    Value,
    Task,
    TaskOfBool,

    /// <summary>The member has a type or a form that no binding can use.</summary>
    Unusable,
}

/// <summary>A public member of a driver, with its structs flattened to scalars.</summary>
internal sealed record DriverMember(string Name, bool IsMethod, DriverResult Result)
{
    public ValueList<Member> Parameters { get; init; } = ValueList<Member>.Empty;

    /// <summary>The parts of a <see cref="DriverResult.Value"/>, each named by its path from the member: <c>Job.Pages</c>.</summary>
    public ValueList<Member> Values { get; init; } = ValueList<Member>.Empty;

    public bool ReturnsTask => Result is DriverResult.Task or DriverResult.TaskOfBool;

    /// <summary>As an action, it says whether it was allowed.</summary>
    public bool Answers => Result == DriverResult.TaskOfBool
        || (Values is [{ Domain: BooleanDomain { IsNullable: false } } only] && only.Name == Name);
}

/// <summary>A member performs an action.</summary>
/// <param name="Owner">That of the <see cref="JointAction"/>.</param>
/// <param name="Arguments">For each parameter after the caller, its index among the action's choices and agents.</param>
internal sealed record ActionBinding(int Member, int Owner, string Name, bool HasCaller, int[] Arguments);

/// <summary>One of a member's values shows a proposition.</summary>
internal sealed record ObservationBinding(int Member, int Value, int Component, int Proposition);

/// <param name="Message">Without a full stop.</param>
internal sealed record MemberProblem(int Member, string Message);

/// <summary>What the members of a driver mean in a model.</summary>
/// <param name="Misfits">They have the name of something in the model, but not its signature.</param>
/// <param name="NearMisses">They mean nothing, though they look as if they did.</param>
internal sealed record DriverBinding(
    List<ActionBinding> Actions, List<ObservationBinding> Observations, List<MemberProblem> Misfits, List<MemberProblem> NearMisses)
{
    public bool Uses(int member) =>
        Actions.Exists(action => action.Member == member) || Observations.Exists(observation => observation.Member == member);

    /// <summary>Only an exception or a call that blocks could show a difference.</summary>
    public bool IsBlind(IReadOnlyList<DriverMember> members) =>
        Observations.Count == 0 && Actions.TrueForAll(action => members[action.Member].Result == DriverResult.Void);
}
