using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Values that may be null, and the operators that ask whether they are.</summary>
internal sealed class Nullables(MethodTranslation translation) : Translator(translation)
{
    static Code HasValue(Code[] cells, Layout layout) => layout switch
    {
        NullableLayout => cells[0],
        ScalarLayout { Domain.IsNullable: true } => IsNotNull(cells[0]),
        _ => One,
    };

    /// <summary>The struct inside a nullable one; any other subject as it is.</summary>
    public static Binding Inside(Binding subject) => subject switch
    {
        Copy { Layout: NullableLayout { Type.IsValueType: true } nullable } copy => new Copy(nullable.Value, [.. copy.Cells.Skip(1)]),
        Storage { Layout: NullableLayout { Type.IsValueType: true } nullable } storage =>
            storage.Part(nullable.Value, 1) with { Access = Access.Transient },
        _ => subject,
    };

    /// <summary>The cells of a choice as code has them. There a record class may be null, which a choice never is.</summary>
    public static Code[] OfChoice(Code[] cells, Layout layout)
    {
        var parts = (layout as StructLayout)?.Fields.SelectMany(part => OfChoice(Slice(cells, part), part.Layout)) ?? cells;
        return layout is StructLayout { Type.IsReferenceType: true } ? [One, .. parts] : [.. parts];
    }

    /// <summary>The fields of a record class or of an object, which throws if it is null; any other owner as it is.</summary>
    public Binding Dereference(Binding owner)
    {
        if (((owner as Copy)?.Layout ?? (owner as Storage)?.Layout) is not NullableLayout { Type.IsReferenceType: true } nullable)
            return owner;
        Steps.Emit(ThrowIf(Not(IsPresent(owner, nullable.Type))));
        return owner is Copy copy ? new Copy(nullable.Value, [.. copy.Cells.Skip(1)]) : ((Storage)owner).Part(nullable.Value, 1);
    }

    public Code IsPresent(Binding subject, ITypeSymbol? type) => subject switch
    {
        Copy copy => HasValue(copy.Cells, copy.Layout),
        Storage { Layout: NullableLayout } storage => storage.Load(),
        Known known => Registers.IsNeverNull(known.Value) ? One : HasValue([known.Value], Here.LayoutOf(type)),
        Opaque => throw Here.UsesValueOf(type),
        _ => One,
    };

    /// <summary>The value inside a nullable one that is known not to be null.</summary>
    (Code[] Cells, Layout Layout) Unwrap(Code[] cells, Layout layout) => layout is NullableLayout { Type.IsValueType: true } nullable
        ? ([.. cells.Skip(1)], nullable.Value)
        : (cells, Here.LayoutOf(layout.Type.WithoutNullable()));

    public Code[] ValueOf(Code[] cells, Layout nullable)
    {
        Steps.Emit(ThrowIf(Not(HasValue(cells, nullable))));
        return Unwrap(cells, nullable).Cells;
    }

    public Code[] Coalesce(ICoalesceOperation coalesce, Layout layout)
    {
        Here.RequireBuiltIn(coalesce.ValueConversion.MethodSymbol);
        if (coalesce.Value.Type is null)
            return Expressions.Evaluate(coalesce.WhenNull);
        var cells = Expressions.Cells(coalesce.Value);
        var (value, inner) = Unwrap(cells, Here.LayoutOf(coalesce.Value));
        return Steps.Merge(layout, give => If(
            HasValue(cells, Here.LayoutOf(coalesce.Value)),
            give(() => Conversions.Convert(value, inner, layout)),
            give(() => Expressions.Evaluate(coalesce.WhenNull))));
    }

    /// <param name="layout">Of the result, which is not nullable if the value is not.</param>
    public Code[] CoalesceAssignment(ICoalesceAssignmentOperation assignment, Layout layout)
    {
        var target = Assignments.TargetOf(assignment.Target);
        var before = Steps.Pin(target.Read(), target.Layout);
        var (present, inner) = Unwrap(before, target.Layout);
        var hasValue = HasValue(before, target.Layout);
        return Steps.Merge(layout, give => If(hasValue, give(() => Conversions.Convert(present, inner, layout)), give(() =>
        {
            var cells = Expressions.Cells(assignment.Value);
            var type = Layouts.Of(assignment.Value.Type) ?? layout;
            Steps.Emit(Consume(target.Write(Conversions.Convert(cells, type, target.Layout)), target.Layout));
            return cells;
        })));
    }

    public Code ConditionalAccess(IConditionalAccessOperation access, Func<IOperation, Code> lower, Code whenNull)
    {
        var subject = Expressions.SubjectOf(access.Operation);
        var test = IsPresent(subject, access.Operation.Type);
        Variables.Accessed.Push(Inside(subject));
        var whenPresent = lower(access.WhenNotNull);
        Variables.Accessed.Pop();
        return If(test, whenPresent, whenNull);
    }

    // The method gets its receiver by reference, so an argument with effects could change it.
    public Code[]? ValueOrDefault(IOperation nullable, IOperation? fallback)
    {
        if (fallback is not null && !fallback.IsPlainRead())
            return null;
        var cells = Expressions.Cells(nullable);
        var (value, layout) = Unwrap(cells, Here.LayoutOf(nullable));
        var otherwise = fallback is null ? Layouts.DefaultOf(layout) : Expressions.Cells(fallback);
        return Steps.Merge(layout, give => If(HasValue(cells, Here.LayoutOf(nullable)), give(() => value), give(() => otherwise)));
    }
}
