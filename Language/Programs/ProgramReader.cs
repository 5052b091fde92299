using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs;

/// <summary>Reads the format that <see cref="ProgramText"/> describes. It runs once, so it keeps to code that is quick to start.</summary>
internal sealed class ProgramReader(string text, bool withMarks)
{
    readonly List<int> openBlocks = [];
    int position;

    public StepProgram Read()
    {
        Expect(ReadWord() == "registers");
        int registers = ReadIndex();
        var procedures = new List<Procedure>();
        var components = new List<ComponentEntries>();
        while (Peek() is not ('\0' or 'l'))
        {
            string word = ReadWord();
            if (word == "component")
            {
                components.Add(new ComponentEntries((int?)ReadNumber(), ReadList(ReadRoutine), ReadPropositions()));
                continue;
            }

            Expect(word == "procedure" && ReadIndex() == procedures.Count);
            procedures.Add(new Procedure(ReadQuoted(), ReadList(ReadIndex), ReadList(ReadIndex), ReadCode()));
        }

        var program = new StepProgram(registers, new(procedures.ToArray()), new(components.ToArray()));
        return withMarks ? program with { Marks = ReadMarks() } : program;
    }

    static bool IsDigit(char letter) => letter is >= '0' and <= '9';

    Code ReadCode()
    {
        char first = Peek();
        if (IsDigit(first) || first is '-' or '_')
            return new Number(ReadNumber());
        if (first == '[')
            return ReadSequence();
        if (Take('#'))
            return ReadIndex() is var mark && withMarks ? ReadCode() with { Mark = mark } : ReadCode();
        if (first is '@' or '$' || (first is 'r' or 's' or 'g' or 'f' && IsDigit(At(position + 1))))
            return new Load(ReadPlace());

        bool hasPrefix = Take('!', unlessBefore: '=') || Take('+');
        string word = ReadWord();
        return word switch
        {
            "me" => new Self(),
            "env" => new SharedEnvironment(),
            "guid" => new NewGuid(),
            "throw" => new Throw(),
            "summary" => new IsSummary(),
            "guess" => new Guess(IsCount: ReadIndex() == 1),
            "let" => new Store(ReadPlace(), ReadCode()),
            "if" => new Conditional(ReadCode(), ReadCode(), ReadCode()),
            "block" => ReadBlock(),
            "exit" => ReadIndex() is var label && openBlocks.Contains(label) ? new Exit(label) : throw Damaged(),
            "loop" => new Loop(Site: ReadIndex(), Body: ReadCode()),
            "call" => new Invoke(ReadIndex(), ReadList(ReadCode)),
            "unknown" => new GiveUp(ReadQuoted()),
            "cast" => new Cast(ReadType(), ReadType(), hasPrefix, ReadCode()),
            "is" => new SameAgent(ReadCode(), ReadCode()),
            "before" => new Precedes(ReadCode(), ReadCode()),
            "scan" => new Scan(SweepKindOf(ReadWord()), ReadIndex(), ReadIndex(), ReadIndex(), ReadList(ReadIndex), ReadCode()),
            _ => ReadListed(word, hasPrefix),
        };
    }

    // The mark of a statement stands on an empty sequence, which is needless without it.
    Code ReadSequence()
    {
        var items = new List<Code>();
        for (Expect(Take('[')); !Take(']');)
        {
            if (items is [.., Sequence { Items.Count: 0, Mark: null }])
                items.RemoveAt(items.Count - 1);
            items.Add(ReadCode());
        }

        return items is [var only] ? only : new Sequence(new(items.ToArray()));
    }

    ValueList<SourceMark> ReadMarks()
    {
        var marks = new List<SourceMark>();
        var enums = new Dictionary<string, Domain>();
        string file = "";
        while (Peek() != '\0')
        {
            marks.Add(ReadWord() == "line"
                ? new StatementMark(Peek() == ProgramText.Quote ? file = ReadQuoted() : file, ReadIndex(), ReadQuoted())
                : new ValueMark(ReadIndex(), ReadQuoted(), ReadDomain(enums)));
        }

        return new(marks.ToArray());
    }

    Domain ReadDomain(Dictionary<string, Domain> enums)
    {
        string kind = ReadWord();
        if (kind is "bool" or "agent")
            return kind == "bool" ? new BooleanDomain() : new ReferenceDomain("");
        if (kind is "number" or "unsigned")
            return new IntegerDomain(0, 0) { IsUnsigned64 = kind == "unsigned" };

        string name = ReadQuoted();
        var members = ReadList(() => new EnumMember(ReadQuoted(), ReadNumber() ?? throw Damaged()));
        return enums.TryGetValue(name, out var known) ? known : enums[name] = new EnumDomain(name, members, kind == "flags");
    }

    Block ReadBlock()
    {
        openBlocks.Add(ReadIndex());
        var block = new Block(openBlocks[^1], ReadCode());
        openBlocks.RemoveAt(openBlocks.Count - 1);
        return block;
    }

    /// <param name="hasPrefix">An operator is checked, or a relation is between unsigned numbers of 64 bits.</param>
    Code ReadListed(string word, bool hasPrefix)
    {
        if (Array.IndexOf(ProgramText.Relations, word) is >= 0 and var relation)
            return new Compare((Relation)relation, hasPrefix, ReadCode(), ReadCode());
        if (Array.IndexOf(ProgramText.Operators, word) is >= 0 and var kind)
            return new Compute((Operator)kind, ReadType(), hasPrefix, ReadCode(), ReadCode());
        if (Array.IndexOf(ProgramText.Facts, word) is >= 0 and var fact)
            return new FactOf((AgentFact)fact, ReadCode());

        return new Sweep(SweepKindOf(word), ReadList(ReadIndex), ReadList(ReadCode), ReadIndex(), ReadCode());
    }

    SweepKind SweepKindOf(string word) => Array.IndexOf(ProgramText.Sweeps, word) is >= 0 and var kind ? (SweepKind)kind : throw Damaged();

    Place ReadPlace()
    {
        if (Take('$'))
            return ReadPlace() is Field keyed ? keyed with { Keys = ReadList(ReadCode) } : throw Damaged();

        bool hasOffset = Take('@');
        if (Take('r'))
            return new Register(ReadIndex(), hasOffset ? ReadCode() : null);

        Code? owner = Take('s') ? new Self() : Take('g') ? new SharedEnvironment() : null;
        Expect(owner is not null || Take('f'));
        int component = ReadIndex();
        Expect(Take('.'));
        int index = ReadIndex();
        return new Field(owner ?? ReadCode(), component, index, hasOffset ? ReadCode() : null);
    }

    IntegerType ReadType()
    {
        bool isSigned = Take('i');
        Expect(isSigned || Take('u'));
        return new IntegerType(ReadIndex(), isSigned);
    }

    ValueList<T> ReadList<T>(Func<T> readItem)
    {
        var items = new List<T>();
        for (Expect(Take('[')); !Take(']');)
            items.Add(readItem());
        return new(items.ToArray());
    }

    RoutineEntry? ReadRoutine()
    {
        int? guard = (int?)ReadNumber();
        return ReadNumber() is { } body ? new RoutineEntry(guard, (int)body) : null;
    }

    // The runtime ships no compiled list of nullable numbers.
    ValueList<int?> ReadPropositions()
    {
        var found = ReadList(() => (int)(ReadNumber() ?? -1));
        var procedures = new int?[found.Count];
        for (int index = 0; index < procedures.Length; index++)
            procedures[index] = found[index] < 0 ? null : found[index];
        return new(procedures);
    }

    int ReadIndex() => (int)(ReadNumber() ?? throw Damaged());

    long? ReadNumber()
    {
        if (Take('_'))
            return null;
        bool isNegative = Take('-');
        Expect(IsDigit(Peek()));
        long number = 0;
        while (IsDigit(At(position)))
            number = unchecked((number * 10) + (text[position++] - '0'));
        return isNegative ? unchecked(-number) : number;
    }

    string ReadWord()
    {
        Peek();
        int start = position;
        while (At(position) is > ' ' and not ('(' or ')' or ']'))
            position++;
        return text.Substring(start, position - start);
    }

    string ReadQuoted()
    {
        Expect(Take(ProgramText.Quote));
        int end = text.IndexOf(ProgramText.Quote, position);
        Expect(end >= 0);
        string words = text.Substring(position, end - position);
        position = end + 1;
        return At(position) == ProgramText.Quote ? words + ProgramText.Quote + ReadQuoted() : words;
    }

    bool Take(char letter, char unlessBefore = char.MaxValue)
    {
        bool isThere = Peek() == letter && At(position + 1) != unlessBefore;
        position += isThere ? 1 : 0;
        return isThere;
    }

    char Peek()
    {
        while (At(position) is ' ' or '\n' or '\r' or '(' or ')')
            position++;
        return At(position);
    }

    char At(int index) => index < text.Length ? text[index] : '\0';

    void Expect(bool isWellFormed)
    {
        if (!isWellFormed)
            throw Damaged();
    }

    InvalidModelException Damaged() => new($"The model's step program is damaged at character {position}. Rebuild the project");
}
