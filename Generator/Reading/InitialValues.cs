namespace PiisDsl.Generator.Reading;

/// <summary>Checks the initial values that are plain constants. Any other is checked when <c>new()</c> is evaluated or run.</summary>
internal static class InitialValues
{
    public static void Check(IMethodSymbol constructor, List<FieldReading> fields, ReadingContext context)
    {
        if (FindAssignments(constructor, context) is not { } assignments)
            return;

        bool runsInitializers = context.Type.IsReferenceType || !constructor.IsImplicitlyDeclared;
        foreach (var field in fields)
        {
            if (field is not { Name: var name, Layout: ScalarLayout { Domain: var domain } })
                continue;
            var declaration = field.Declared.Declaration(context.Cancellation);
            var source = assignments.FindLast(assignment => assignment.Target.IsSameAs(field.Declared)).Value
                ?? (runsInitializers ? declaration.Initializer()?.Value : null);
            bool isComputed = (runsInitializers && declaration is ParameterSyntax)
                || field.Declared is IPropertySymbol { IsPartialDefinition: true };
            if (isComputed || !TryEvaluate(source, domain.IsNullable, context, out long? value) || domain.TryEncode(value, out _))
                continue;

            context.Report(
                ModelProblemKind.InitialValueOutOfRange,
                source?.GetLocation() ?? field.Declared.Locations[0],
                $"'{name}' starts as {domain.Format(value)}, outside {domain.Description}; give it an initial value among them");
        }
    }

    static bool TryEvaluate(ExpressionSyntax? source, bool isNullable, ReadingContext context, out long? value)
    {
        value = isNullable ? null : 0;
        if (source is null)
            return true;
        object? constant = context.Bodies.ModelOf(source).GetConstantValue(source, context.Cancellation).Value;
        if (constant is not (bool or sbyte or byte or short or ushort or int or uint or long or ulong))
            return false;
        value = DomainReader.ToValue(constant);
        return true;
    }

    /// <summary>The constants that the constructor assigns to fields; null if it, or a constructor that it may call, does more.</summary>
    static List<(ISymbol Target, ExpressionSyntax Value)>? FindAssignments(IMethodSymbol constructor, ReadingContext context)
    {
        if (context.Type.SelfAndBases().Skip(1).SelectMany(level => level.InstanceConstructors).Any(other => !other.IsImplicitlyDeclared))
            return null;
        if (constructor.Declaration(context.Cancellation) is not ConstructorDeclarationSyntax syntax)
            return [];

        var effects = syntax.Body?.Statements.Select(statement => (statement as ExpressionStatementSyntax)?.Expression)
            ?? [syntax.ExpressionBody?.Expression];
        var model = context.Bodies.ModelOf(syntax);
        var assignments = new List<(ISymbol, ExpressionSyntax)>();
        foreach (var effect in effects)
        {
            if (effect is not AssignmentExpressionSyntax { OperatorToken.Text: "=", Left: IdentifierNameSyntax target, Right: var value }
                || model.GetSymbolInfo(target, context.Cancellation).Symbol is not { IsVirtual: false, IsOverride: false } symbol
                || !(symbol is IFieldSymbol || (symbol is IPropertySymbol property && property.IsAutoProperty()))
                || !model.GetConstantValue(value, context.Cancellation).HasValue)
            {
                return null;
            }

            assignments.Add((symbol, value));
        }

        return syntax.Initializer is null ? assignments : null;
    }
}
