using PiisDsl.Language.Drivers;

namespace PiisDsl.Drivers;

/// <summary>The generated code that reaches one member, given the driver and the arguments.</summary>
/// <param name="Call">Gives null, a bool or a task.</param>
/// <param name="Readers">One for each of the member's values.</param>
internal sealed record MemberCode(Func<object, long?[], object?>? Call, List<Func<object, long?[], long?>> Readers);

/// <summary>A driver whose members all fit the model.</summary>
/// <param name="Code">Parallel to the members.</param>
internal sealed record BoundDriver(
    string Name, DriverAttribute Options, Func<object> Create, List<DriverMember> Members, List<MemberCode> Code, DriverBinding Binding)
{
    public TimeSpan Patience => TimeSpan.FromMilliseconds(Options.PatienceMilliseconds);
}
