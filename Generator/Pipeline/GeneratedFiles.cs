using PiisDsl.Generator.Drivers;
using PiisDsl.Generator.Emit;

namespace PiisDsl.Generator.Pipeline;

/// <param name="Name">Without an extension.</param>
internal sealed record GeneratedFile(string Name, string Text);

/// <summary>Takes a candidate through reading, evaluation and emitting.</summary>
internal static class GeneratedFiles
{
    public static ValueList<GeneratedFile> Of(Candidate candidate, CancellationToken cancellation)
    {
        var compilation = TopologyPreview.Of(candidate.Compilation, cancellation);
        if (candidate.Declaration is CompilationUnitSyntax file)
            return OfLibraries(file.SyntaxTree, compilation, cancellation).ToValueList();

        var symbol = compilation.GetSemanticModel(candidate.Declaration.SyntaxTree).GetDeclaredSymbol(candidate.Declaration, cancellation);

        // While a name is still missing, there is no way to refer to the type.
        if (symbol is not INamedTypeSymbol type || type.DottedName().Split('.').Contains(""))
            return ValueList<GeneratedFile>.Empty;
        return type.Role() != TypeRole.None ? OfModel(type, compilation, cancellation).ToValueList()
            : DriverReader.IsDriver(type) ? OfDriver(type, compilation, cancellation).ToValueList()
            : ValueList<GeneratedFile>.Empty;
    }

    /// <summary>Several candidates can lead to one type, and the compiler refuses file names that differ only in case.</summary>
    public static IEnumerable<GeneratedFile> WithUniqueNames(IEnumerable<ValueList<GeneratedFile>> files) =>
        files.SelectMany(ofCandidate => ofCandidate).GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase).SelectMany(namesakes =>
            namesakes.Count() == 1
                ? namesakes
                : namesakes.Distinct().Select((file, index) => index == 0 ? file : file with { Name = $"{file.Name}-{index + 1}" }));

    static IEnumerable<GeneratedFile> OfModel(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        var compiled = CompiledModel.Of(ModelReader.Read(type, compilation, cancellation), compilation, cancellation);
        if (TypeRules.IsExtensible(type))
            yield return new(FileName(type), new ModelEmitter(compiled.WithCaveats(compilation, cancellation)).Emit(compilation));

        var tests = new TestEmitter(type, compiled.Specs.Select(spec => spec.Reading), compilation)
        {
            Error = compiled.IsBroken ? compiled.Error : null,
        };
        if (tests.Emit() is { } text)
            yield return new GeneratedFile($"{FileName(type)}.Tests", text);
    }

    static IEnumerable<GeneratedFile> OfDriver(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        var driver = DriverReader.Read(type, compilation, cancellation);
        if (DriverEmitter.CanName(type, compilation))
            yield return new GeneratedFile(FileName(type), new DriverEmitter(driver, compilation).Emit());
        if (TestEmitter.OfDriver(type, driver.Error, compilation).Emit() is { } text)
            yield return new GeneratedFile($"{FileName(type)}.Tests", text);
    }

    // A model of this assembly has its tests already.
    static IEnumerable<GeneratedFile> OfLibraries(SyntaxTree file, Compilation compilation, CancellationToken cancellation)
    {
        foreach (var type in StrayAttributes.ReadVerifySpecs(compilation, [], file).Where(type => !type.IsDeclaredIn(compilation)))
        {
            var context = new ReadingContext(type, compilation, [], cancellation);
            var specs = SpecReader.Read(context).FindAll(spec => spec.HasUsableName);
            if (new TestEmitter(type, specs, compilation).Emit() is { } text)
                yield return new GeneratedFile($"{FileName(type)}.Tests", text);
        }
    }

    static string FileName(INamedTypeSymbol type) =>
        FileNames.Portable(string.Join(".", type.DottedName().Split('.').Select(Code.AsIdentifierPart)));
}
