using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Tests of a value against patterns.</summary>
internal sealed class Patterns(MethodTranslation translation) : Translator(translation)
{
    /// <summary>A pattern has read a member behind a reference, where a guard could change it.</summary>
    public bool ReadsState { get; private set; }

    public Code HasType(Binding subject, ITypeSymbol? declared, ITypeSymbol? tested)
    {
        if (subject is Known agent && Layouts.IsAgent(Layouts.Of(declared)) && tested is not null)
            return Agents.HasType(agent.Value, declared!, tested);
        if (subject is Thrown exception && tested is not null && exception.IsA(Lowered.Types.Apply(tested)) is { } answer)
            return answer;
        return tested.IsSameAs(declared?.WithoutNullable())
            ? Nullables.IsPresent(subject, declared)
            : throw Here.Uses("a test for another type");
    }

    public Code Match(IPatternOperation pattern, Binding subject) => Here.At(pattern, () => Steps.Scoped(() => pattern switch
    {
        IDiscardPatternOperation => One,
        IConstantPatternOperation constant when constant.Value.IsNullLiteral() => Not(Nullables.IsPresent(subject, pattern.InputType)),
        IConstantPatternOperation constant => Relates(Relation.Equal, subject, pattern.InputType, constant.Value),
        IRelationalPatternOperation relational when Operators.RelationOf(relational.OperatorKind) is { } relation =>
            Relates(relation, subject, pattern.InputType, relational.Value),
        INegatedPatternOperation negated => Not(Match(negated.Pattern, subject)),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => Both(
            Match(both.LeftPattern, subject),
            Match(both.RightPattern, both.RightPattern.InputType.IsSameAs(pattern.InputType) ? subject : Nullables.Inside(subject))),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either =>
            Either(Match(either.LeftPattern, subject), Match(either.RightPattern, subject)),
        ITypePatternOperation test => HasType(subject, test.InputType, test.MatchedType),
        IDeclarationPatternOperation { MatchesNull: true } any => Name(any.DeclaredSymbol, subject),
        IDeclarationPatternOperation test =>
            Both(HasType(subject, test.InputType, test.MatchedType), Name(test.DeclaredSymbol, Nullables.Inside(subject))),
        IRecursivePatternOperation recursive =>
            Both(HasType(subject, recursive.InputType, recursive.MatchedType), Parts(recursive, Nullables.Inside(subject))),
        IListPatternOperation list when subject is Storage { Layout: ArrayLayout layout } array => Elements(list, array, layout),
        _ => throw Here.Unsupported(pattern),
    }));

    public Code Relates(Relation relation, Binding subject, ITypeSymbol? type, IOperation constant) =>
        subject is Known known && Scalar.Of(type) is { } scalar
            ? Comparing(relation, known.Value, Expressions.Value(constant), scalar.Integer.IsUnsigned64)
            : throw Here.Uses(Cursor.Quote(Here.Syntax!));

    Code Name(ISymbol? variable, Binding subject) => Steps.Scoped(() =>
    {
        if (variable is ILocalSymbol local && Layouts.Of(local.Type) is { } layout)
            Variables.Declare(local, Steps.Read(subject), layout);
        else if (variable is ILocalSymbol other)
            Variables.Alias(other, Objects.IsObject(other.Type) ? subject : throw Here.Uses($"the variable '{other.Name}'"));
        return One;
    });

    Code Parts(IRecursivePatternOperation pattern, Binding subject)
    {
        var tests = new List<Code>();
        if (pattern.Syntax is RecursivePatternSyntax { PositionalPatternClause: not null } || !pattern.DeconstructionSubpatterns.IsEmpty)
            tests.Add(Steps.Scoped(() => PositionalParts(pattern, subject)));
        foreach (var part in pattern.PropertySubpatterns)
        {
            var member = (part.Member as IMemberReferenceOperation)?.Member ?? throw Here.Unsupported(part);
            tests.Add(Here.At(part, () => Steps.Scoped(() =>
            {
                var value = Plainly(subject, () => PartOf(subject, pattern.MatchedType, member));
                return Match(part.Pattern, value);
            })));
        }

        return AllOf([.. tests, Name(pattern.DeclaredSymbol, subject)]);
    }

    Code Elements(IListPatternOperation pattern, Storage array, ArrayLayout layout)
    {
        ReadsState = true;
        var parts = pattern.Patterns;
        var slice = parts.OfType<ISlicePatternOperation>().FirstOrDefault();
        if (slice?.Pattern is { } rest)
            throw Here.Unsupported(rest);
        int surplus = layout.Length - parts.Length, gap = slice is null ? parts.Length : parts.IndexOf(slice);

        // A pattern of another length is lowered all the same, for the variables that it declares.
        bool fits = slice is null ? surplus == 0 : surplus >= -1;
        var tests = parts.Select((part, index) => part == slice ? One : Steps.Scoped(() =>
        {
            var place = new Number(index < gap ? index : index + surplus);
            var element = fits ? array.Element(layout.Element, 0, place) : new Storage(layout.Element, array.Owner, ValueList<Start>.Empty);
            return Match(part, Layouts.HasCollections(layout.Element) ? element : Steps.Hold(Steps.Read(element), layout.Element));
        }));
        return AllOf([fits ? One : Zero, .. tests, Name(pattern.DeclaredSymbol, array)]);
    }

    Code PositionalParts(IRecursivePatternOperation pattern, Binding subject)
    {
        var patterns = pattern.DeconstructionSubpatterns;
        if (pattern.DeconstructSymbol is { } method && !method.ContainingType.IsSameAs(pattern.MatchedType))
            throw Here.Unsupported(pattern);
        var values = Plainly(subject, () =>
            Assignments.Deconstruct(Steps.Read(subject), Here.LayoutOf(pattern.MatchedType), patterns.Length));
        return AllOf([.. patterns.Zip(values, (part, value) => Match(part, Steps.Hold(value.Cells, value.Layout)))]);
    }

    public Binding PartOf(Binding owner, ITypeSymbol type, ISymbol member)
    {
        if (Layouts.Of(member.ValueType()) is { } layout)
            return Steps.Hold(Properties.Get(owner, type, member), layout);
        bool isStored = member is IFieldSymbol
            || (member is IPropertySymbol { IsVirtual: false, IsOverride: false } property && property.IsAutoProperty());
        return isStored ? Places.MemberOf(owner, type, member) : throw Here.UsesValueOf(member.ValueType());
    }

    /// <summary>
    /// The compiler may skip or share the reads of a pattern, so they must change nothing. It makes none that these do not make, so no
    /// fault is missed.
    /// </summary>
    T Plainly<T>(Binding subject, Func<T> read)
    {
        ReadsState |= subject is not Copy;
        int firstStep = Steps.Position;
        var result = Exceptions.OutOfReach(read);
        var calls = InOrder([.. Steps.EmittedSince(firstStep).SelfAndDescendants().OfType<Invoke>()]);
        Here.Require(() => !Linker.RunBy(calls).OfType<Store>().Any(ChangesSubject), "a pattern on a property that may change something");
        return result;

        bool ChangesSubject(Store store) => store.Place is Field
            || (Registers[store.Place.Index] is var group && group.Owner == Lowered && group.Layout == (subject as Copy)?.Layout);
    }
}
