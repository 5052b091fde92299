using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

/// <summary>Translates each method of a model once for each set of instances that it is called with.</summary>
internal sealed class Linker(Compilation compilation, Execution execution, CancellationToken cancellation)
{
    readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    readonly Dictionary<IMethodSymbol, List<Translator>> translators = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    public Execution Execution => execution;

    /// <summary>The bodies and initializers that have been read.</summary>
    public HashSet<SyntaxNode> Sources { get; } = [];

    /// <summary>The translator of a method, which <see cref="TranslateFrom"/> will set to work.</summary>
    public Translator Find(IMethodSymbol method, Instances instances)
    {
        if (!translators.TryGetValue(method, out var known))
            translators.Add(method, known = []);
        var translator = known.Find(candidate => candidate.Instances.AreSame(instances));
        if (translator is null)
            known.Add(translator = new Translator(this, method, instances));
        return translator;
    }

    /// <summary>Translates all that a method can call, from a queue, so that a long chain of calls needs no deep stack.</summary>
    public void TranslateFrom(Translator root)
    {
        var seen = new HashSet<Translator> { root };
        var pending = new Queue<Translator>(seen);
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = pending.Dequeue();
            next.Translate();
            foreach (var callee in next.Callees)
            {
                if (seen.Add(callee))
                    pending.Enqueue(callee);
            }
        }
    }

    /// <summary>In an editor, a member of another project has syntax too; in a build it has not, and both must generate the same.</summary>
    public bool HasSource(ISymbol symbol) => symbol.IsDeclaredIn(compilation);

    public SyntaxNode? SyntaxOf(ISymbol symbol) => symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);

    public IOperation? Bind(SyntaxNode syntax) => ModelOf(syntax).GetOperation(syntax, cancellation);

    /// <summary>Whether another method may run in place of the one that a call names.</summary>
    public bool MayBeIntercepted(SyntaxNode call)
    {
        var features = call.SyntaxTree.Options.Features;
        if (call is not InvocationExpressionSyntax invocation ||
            !features.TryGetValue("InterceptorsNamespaces", out string? namespaces))
            return false;

        // What other generators emit cannot be seen from here. Those that the SDK enables intercept calls of its own libraries only.
        bool allowsOthers = namespaces.Split(';').Select(name => name.Trim())
            .Any(name => name.Length > 0 && !name.StartsWith("Microsoft.", StringComparison.Ordinal));
        return allowsOthers || ModelOf(call).GetInterceptorMethod(invocation, cancellation) is not null;
    }

    SemanticModel ModelOf(SyntaxNode syntax)
    {
        if (!models.TryGetValue(syntax.SyntaxTree, out var model))
            models.Add(syntax.SyntaxTree, model = compilation.GetSemanticModel(syntax.SyntaxTree));
        return model;
    }
}
