using System.Globalization;
using System.Text;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Programs;

/// <summary>Writes the format that <see cref="ProgramText"/> describes.</summary>
internal sealed class ProgramWriter
{
    const int LineWidth = 100;

    readonly StringBuilder text = new();
    readonly HashSet<string> enums = [];
    string? file;
    int lineStart;

    public string Write(StepProgram program)
    {
        Word("registers");
        Number(program.Registers);
        for (int index = 0; index < program.Procedures.Count; index++)
            Write(index, program.Procedures[index]);
        foreach (var component in program.Components)
            Write(component);
        foreach (var mark in program.Marks)
            Write(mark);
        return text.ToString();
    }

    static string Digits(long? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "_";

    void Write(int index, Procedure procedure)
    {
        NewLine("");
        Word("procedure");
        Number(index);
        Quoted(procedure.Name);
        List(procedure.Parameters, register => Number(register));
        List(procedure.Locals, register => Number(register));
        Write(procedure.Body);
    }

    void Write(ComponentEntries component)
    {
        NewLine("");
        Word("component");
        Number(component.Constructor);
        List(component.Routines, routine =>
        {
            Word("(");
            Number(routine?.Guard);
            Number(routine?.Body);
            text.Append(')');
        });
        List(component.Propositions, procedure => Number(procedure));
    }

    // The name of a file and the members of an enum are not repeated.
    void Write(SourceMark mark)
    {
        if (mark is StatementMark statement)
        {
            NewLine("");
            Word("line");
            if (statement.File != file)
                Quoted(file = statement.File);
            Number(statement.Line);
            Quoted(statement.Text);
            return;
        }

        var (number, expression, domain) = (ValueMark)mark;
        Word("value");
        Number(number);
        Quoted(expression);
        Word(domain switch
        {
            BooleanDomain => "bool",
            ReferenceDomain => "agent",
            EnumDomain kind => kind.IsFlags ? "flags" : "enum",
            _ => domain.IsUnsigned64 ? "unsigned" : "number",
        });
        if (domain is not EnumDomain type)
            return;
        Quoted(type.FullName);
        List(enums.Add(type.FullName) ? type.Members : ValueList<EnumMember>.Empty, member =>
        {
            Quoted(member.Name);
            Number(member.Value);
        });
    }

    void Write(Code code)
    {
        if (code.Mark is { } mark)
            Word($"#{Digits(mark)}");
        switch (code)
        {
            case Number number:
                Number(number.Value);
                return;
            case Self or SharedEnvironment or Throw or NewGuid:
                Word(code is Self ? "me" : code is Throw ? "throw" : code is NewGuid ? "guid" : "env");
                return;
            case Load load:
                Write(load.Place);
                return;
            case Sequence sequence:
                List(sequence.Items, Write);
                return;
        }

        Word($"{NameOf(code)}(");
        WriteOperands(code);
        text.Append(')');
    }

    static string NameOf(Code code) => code switch
    {
        Store => "let",
        Conditional => "if",
        Block => "block",
        Exit => "exit",
        Loop => "loop",
        Invoke => "call",
        GiveUp => "unknown",
        Compute compute => (compute.IsChecked ? "!" : "") + ProgramText.Operators[(int)compute.Operator],
        Compare compare => (compare.IsUnsigned64 ? "+" : "") + ProgramText.Relations[(int)compare.Relation],
        Cast cast => cast.IsChecked ? "!cast" : "cast",
        SameAgent => "is",
        Precedes => "before",
        FactOf fact => ProgramText.Facts[(int)fact.Fact],
        Sweep sweep => ProgramText.Sweeps[(int)sweep.Kind],
        Scan => "scan",
        IsSummary => "summary",
        Guess => "guess",
        _ => throw CodeTree.Unknown(code),
    };

    void WriteOperands(Code code)
    {
        switch (code)
        {
            case Store store:
                Write(store.Place);
                Write(store.Value);
                return;
            case Invoke invoke:
                Number(invoke.Procedure);
                List(invoke.Arguments, Write);
                return;
            case Sweep sweep:
                List(sweep.Templates, template => Number(template));
                List(sweep.Except, Write);
                Number(sweep.Register);
                Write(sweep.Body);
                return;
        }

        foreach (string detail in DetailsOf(code))
            Word(detail);
        foreach (var child in code.Children())
            Write(child);
    }

    /// <summary>The words between a node's name and its children.</summary>
    static string[] DetailsOf(Code code) => code switch
    {
        Block block => [Digits(block.Label)],
        Exit exit => [Digits(exit.Label)],
        Loop loop => [Digits(loop.Site)],
        GiveUp giveUp => [InQuotes(giveUp.Reason)],
        Compute compute => [NameOf(compute.Type)],
        Cast cast => [NameOf(cast.From), NameOf(cast.To)],
        Guess guess => [guess.IsCount ? "1" : "0"],
        Scan scan =>
        [
            ProgramText.Sweeps[(int)scan.Kind], Digits(scan.Component), Digits(scan.Field), Digits(scan.FirstKey),
            $"[{string.Join(" ", scan.Registers.Select(register => Digits(register)))}]",
        ],
        _ => [],
    };

    void Write(Place place)
    {
        if (place is Field { Keys: { } keys } keyed)
        {
            Word("$(");
            Write(keyed with { Keys = null });
            List(keys, Write);
            text.Append(')');
            return;
        }

        if (place.Offset is not null)
            Word("@(");
        switch (place)
        {
            case Register:
                Word($"r{Digits(place.Index)}");
                break;
            case Field { Owner: Self or SharedEnvironment } field:
                Word($"{(field.Owner is Self ? 's' : 'g')}{Digits(field.Component)}.{Digits(field.Index)}");
                break;
            case Field field:
                Word($"f{Digits(field.Component)}.{Digits(field.Index)}(");
                Write(field.Owner);
                text.Append(')');
                break;
            default:
                throw CodeTree.Unknown(place);
        }

        if (place.Offset is null)
            return;
        Write(place.Offset);
        text.Append(')');
    }

    static string NameOf(IntegerType type) => $"{(type.IsSigned ? 'i' : 'u')}{Digits(type.Bits)}";

    void List<T>(ValueList<T> items, Action<T> write)
    {
        Word("[");
        foreach (var item in items)
            write(item);
        text.Append(']');
    }

    void Number(long? number) => Word(Digits(number));

    void Quoted(string words) => Word(InQuotes(words));

    static string InQuotes(string words)
    {
        string quote = ProgramText.Quote.ToString();
        return quote + words.Replace(quote, quote + quote) + quote;
    }

    void Word(string word)
    {
        if (text.Length - lineStart > LineWidth)
            NewLine("  ");
        else if (text.Length > lineStart && text[text.Length - 1] is not ('(' or '['))
            text.Append(' ');
        text.Append(word);
    }

    void NewLine(string indent)
    {
        text.Append('\n');
        lineStart = text.Length;
        text.Append(indent);
    }
}
