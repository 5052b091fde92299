using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    /// <summary>How many members patterns have read behind a reference, where a guard could change them.</summary>
    int sharedReads;

    /// <summary>Evaluates what a pattern or <c>?.</c> looks at.</summary>
    Binding SubjectOf(IOperation operation) => operation.Type switch
    {
        null => throw Unsupported(operation),
        var type when IsObject(type) => BindObject(operation),
        var type when layouts.Of(type) is { } layout => Hold(Evaluate(operation), layout),
        _ => TryLocate(operation) ?? throw Unsupported(operation),
    };

    Code IsPresent(Binding subject, ITypeSymbol? type) => subject switch
    {
        Copy copy => HasValue(copy.Cells, copy.Layout),
        Storage { Layout: NullableLayout } storage => storage.Load(),
        Known known => registers.IsNeverNull(known.Value) ? One : HasValue([known.Value], LayoutOf(type)),
        _ => One,
    };

    /// <summary>The struct inside a nullable one; any other subject as it is.</summary>
    static Binding Inside(Binding subject) => subject switch
    {
        Copy { Layout: NullableLayout nullable } copy => new Copy(nullable.Value, [.. copy.Cells.Skip(1)]),
        Storage { Layout: NullableLayout nullable } storage => storage.Part(nullable.Value, 1) with { Access = Access.Transient },
        _ => subject,
    };

    Code HasType(Binding subject, ITypeSymbol? declared, ITypeSymbol? tested)
    {
        if (subject is Known agent && Layouts.IsAgent(layouts.Of(declared)) && tested is not null)
            return AgentHasType(agent.Value, declared!, tested);
        return tested.IsSameAs(declared?.WithoutNullable()) ? IsPresent(subject, declared) : throw Uses("a test for another type");
    }

    Code Pattern(IPatternOperation pattern, Binding subject) => At(pattern, () => Scoped(() => pattern switch
    {
        IDiscardPatternOperation => One,
        IConstantPatternOperation constant when IsNullLiteral(constant.Value) => Not(IsPresent(subject, pattern.InputType)),
        IConstantPatternOperation constant => Relates(Relation.Equal, subject, pattern.InputType, constant.Value),
        IRelationalPatternOperation relational when RelationOf(relational.OperatorKind) is { } relation =>
            Relates(relation, subject, pattern.InputType, relational.Value),
        INegatedPatternOperation negated => Not(Pattern(negated.Pattern, subject)),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => Both(
            Pattern(both.LeftPattern, subject),
            Pattern(both.RightPattern, both.RightPattern.InputType.IsSameAs(pattern.InputType) ? subject : Inside(subject))),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either =>
            Either(Pattern(either.LeftPattern, subject), Pattern(either.RightPattern, subject)),
        ITypePatternOperation test => HasType(subject, test.InputType, test.MatchedType),
        IDeclarationPatternOperation { MatchesNull: true } any => Name(any.DeclaredSymbol, subject),
        IDeclarationPatternOperation test =>
            Both(HasType(subject, test.InputType, test.MatchedType), Name(test.DeclaredSymbol, Inside(subject))),
        IRecursivePatternOperation recursive =>
            Both(HasType(subject, recursive.InputType, recursive.MatchedType), Parts(recursive, Inside(subject))),
        _ => throw Unsupported(pattern),
    }));

    Code Relates(Relation relation, Binding subject, ITypeSymbol? type, IOperation constant) =>
        subject is Known known && Scalar.Of(type) is { } scalar
            ? Comparing(relation, known.Value, Value(constant), scalar.Integer.IsUnsigned64)
            : throw Uses(Quote(at!));

    Code Name(ISymbol? variable, Binding subject) => Scoped(() =>
    {
        if (variable is ILocalSymbol local && layouts.Of(local.Type) is { } layout)
            Declare(local, Read(subject), layout);
        else if (variable is not null)
            variables[variable] = IsObject(((ILocalSymbol)variable).Type) ? Keep(subject) : throw Uses($"the variable '{variable.Name}'");
        return One;
    });

    Code Parts(IRecursivePatternOperation pattern, Binding subject)
    {
        var tests = new List<Code>();
        if (pattern.Syntax is RecursivePatternSyntax { PositionalPatternClause: not null } || !pattern.DeconstructionSubpatterns.IsEmpty)
            tests.Add(Scoped(() => PositionalParts(pattern, subject)));
        foreach (var part in pattern.PropertySubpatterns)
        {
            var member = (part.Member as IMemberReferenceOperation)?.Member ?? throw Unsupported(part);
            tests.Add(At(part, () => Scoped(() =>
            {
                var value = Plainly(subject, () => PartOf(subject, pattern.MatchedType, member));
                return Pattern(part.Pattern, value);
            })));
        }

        return AllOf([.. tests, Name(pattern.DeclaredSymbol, subject)]);
    }

    Code PositionalParts(IRecursivePatternOperation pattern, Binding subject)
    {
        var patterns = pattern.DeconstructionSubpatterns;
        if (pattern.DeconstructSymbol is { } method && !method.ContainingType.IsSameAs(pattern.MatchedType))
            throw Unsupported(pattern);
        var values = Plainly(subject, () => Deconstruct(Read(subject), LayoutOf(pattern.MatchedType), patterns.Length));
        return AllOf([.. patterns.Zip(values, (part, value) => Pattern(part, Hold(value.Cells, value.Layout)))]);
    }

    Binding PartOf(Binding owner, ITypeSymbol type, ISymbol member)
    {
        if (layouts.Of(member.ValueType()) is { } layout)
            return Hold(Get(owner, type, member), layout);
        bool isStored = member is IFieldSymbol
            || (member is IPropertySymbol { IsVirtual: false, IsOverride: false } property && property.IsAutoProperty());
        return isStored ? MemberOf(owner, type, member) : throw Uses(ValueOfType(member.ValueType()));
    }

    /// <summary>
    /// The compiler may skip or share the reads of a pattern, so they must change nothing. It makes none that these do not make, so no
    /// fault is missed.
    /// </summary>
    T Plainly<T>(Binding subject, Func<T> read)
    {
        sharedReads += subject is Copy ? 0 : 1;
        int firstStep = steps.Count;
        var result = read();
        var calls = InOrder([.. steps.Skip(firstStep).SelectMany(CodeTree.SelfAndDescendants).OfType<Invoke>()]);
        if (calls != Nothing)
            Require(() => !linker.RunBy(calls).OfType<Store>().Any(ChangesSubject), "a pattern on a property that may change something");
        return result;

        bool ChangesSubject(Store store) => store.Place is Field
            || (registers[store.Place.Index] is var group && group.Owner == this && group.Layout == (subject as Copy)?.Layout);
    }
}
