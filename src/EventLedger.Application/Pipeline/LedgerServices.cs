using Microsoft.Extensions.DependencyInjection;

namespace EventLedger.Application;

public static class LedgerServices
{
    /// <summary>Adds every handler and validator. The host adds the <see cref="Connection"/>.</summary>
    public static IServiceCollection AddLedgerRequests(this IServiceCollection services)
    {
        // One pass over the types. The libraries' own scans make several, which a command line pays for at every start.
        foreach (
            var type in typeof(LedgerServices).Assembly.GetTypes().Where(type => type is { IsAbstract: false, IsNested: false })
        )
        {
            if (type.Name.EndsWith("Handler", StringComparison.Ordinal))
                services.AddTransient(type.GetInterface(typeof(IRequestHandler<,>).Name)!, type);
            else if (type.IsAssignableTo(typeof(IValidator)))
                services.AddSingleton(
                    type.IsGenericType ? typeof(IValidator<>) : type.GetInterface(typeof(IValidator<>).Name)!,
                    type
                );
        }
        return services.AddTransient(typeof(IPipelineBehavior<,>), typeof(Validation<,>)).AddTransient<ISender, Mediator>();
    }
}
