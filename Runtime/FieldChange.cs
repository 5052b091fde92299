using PiisDsl.Execution;
using PiisDsl.Traces;

namespace PiisDsl;

/// <summary>One field that a step changes. Values are written as in C#, with enum members and agents by name.</summary>
public sealed class FieldChange
{
    internal FieldChange(Roster roster, Update update, int field)
    {
        Agent = roster.NameOf(update.Member);
        Field = roster.ShapeOf(update.Member).Fields[field].Name;
        Before = roster.FormatField(update.Member, update.From, field);
        After = roster.FormatField(update.Member, update.To, field);
    }

    /// <summary>The agent, or the environment, that has the field.</summary>
    public string Agent { get; }

    /// <summary>The name of the field or auto-property, or the path to a part of it: <c>Inbox[0].Kind</c>.</summary>
    public string Field { get; }

    /// <summary>Its value before the step.</summary>
    public string Before { get; }

    /// <summary>Its value after the step.</summary>
    public string After { get; }

    /// <summary>The change in one line.</summary>
    public override string ToString() => $"{Agent}: {Field} {Before} -> {After}";
}
