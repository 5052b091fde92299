using PiisDsl.Execution;
using PiisDsl.Language.Tables;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Turns what is wrong with a model into the exception that its user gets.</summary>
internal static class ErrorText
{
    /// <summary>Null for an exception that is not about the model.</summary>
    public static ModelException? Translate(Exception exception) => exception switch
    {
        FaultException fault => OfFault(fault, violation: null),
        InvalidModelException invalid => new ModelException($"{invalid.Message}."),
        TypeInitializationException { TypeName: var type } => new ModelException(
            $"A static initializer of {type} {Call.Describe(exception.GetBaseException())}. So its fields cannot be read.", exception),
        LoweringException difference => new ModelException(
            $"This is a bug in PiisDsl: its reading of the code differs from what the compiled code does. {difference.Message}. "
            + "There is no verdict, as it could be wrong. If an earlier release compiled the model, rebuild it. "
            + "Otherwise please report this, with the model."),
        _ => null,
    };

    /// <param name="violation">One that needs no fault.</param>
    public static ModelException OfFault(FaultException fault, Verdict? violation) => new(
        Describe(fault) + (violation is null ? "" : $"\n\nThere is also a violation that needs no fault. {violation}"),
        fault.InnerException);

    static string Describe(FaultException fault)
    {
        var (way, member) = (fault.Way, fault.Member);
        var roster = way.Roster;
        string state = roster.FormatState(member, way.StateAfter(way.Moves.Count)[member]);
        string occasion = way.Moves is [.., { Faults: true, Initiator: { } initiator } move] && initiator != member
            ? $", answering {move.Call(roster.Population)} of {roster.NameOf(initiator)},"
            : "";
        return $"{fault.Message}.\n"
            + $"It happens to {roster.NameOf(member)}{occasion} in the state {{ {state} }}. "
            + $"The way there, with {Phrases.Agents(roster.Agents, roster.Behaviour.Shape)}:\n{TraceText.Write(way, isFair: false)}"
            + (RangeAdvice.For(fault) is { } advice ? $"\n{advice}" : "");
    }
}
