using System.Text.Json;

namespace EventLedger.Application;

/// <summary>Refuses a request that is wrong in itself, before the ledger is opened.</summary>
internal sealed class Validation<TRequest, TResponse>(IEnumerable<IValidator<TRequest>> validators)
    : IPipelineBehavior<TRequest, TResponse>
    where TRequest : ILedgerRequest
{
    public async Task<TResponse> Handle(
        TRequest request,
        RequestHandlerDelegate<TResponse> next,
        CancellationToken cancellationToken
    )
    {
        var problems = validators
            .SelectMany(validator => validator.Validate(request).Errors)
            .Select(failure => new Problem(
                failure.ErrorMessage,
                (string)failure.CustomState,
                JsonNamingPolicy.KebabCaseLower.ConvertName(failure.PropertyName),
                Shown(failure.AttemptedValue)
            ))
            .ToList();
        try
        {
            return problems.Count > 0 ? Refused(problems) : await next(cancellationToken);
        }
        catch (CannotCalculateException stop)
        {
            return Refused([stop.Problem]);
        }
    }

    private static TResponse Refused(List<Problem> problems) => (TResponse)(object)(Outcome<Report>)new Refusal(problems);

    private static string? Shown(object? value) =>
        value switch
        {
            string text => text,
            LocalDate date => date.Iso(),
            decimal number => number.Plain(),
            int number => number.Plain(),
            long number => number.Plain(),
            _ => null,
        };
}

internal static class ValidationRules
{
    public static IRuleBuilderOptions<T, TValue> Otherwise<T, TValue>(
        this IRuleBuilderOptions<T, TValue> rule,
        string fault,
        string remedy
    ) => rule.WithMessage(fault).WithState(_ => remedy);

    public static IRuleBuilderOptions<T, string?> IsGiven<T>(this IRuleBuilder<T, string?> reason, string why) =>
        reason.NotEmpty().Otherwise($"It is missing, and {why}", "Add --reason with a sentence that an auditor will understand");

    public static IRuleBuilderOptions<T, LocalDate?> IsPlausible<T>(this IRuleBuilder<T, LocalDate?> date) =>
        date.Must(day => day?.IsPlausible() != false).Otherwise("It is out of range", "Give a date from 1900 to 2199");
}

internal sealed class CommandValidator<TCommand> : AbstractValidator<TCommand>
    where TCommand : LedgerCommand
{
    public CommandValidator() =>
        RuleFor(command => command.Reason)
            .Must(reason => Checks.Label("reason", reason, LedgerCommand.LongestReason) is null)
            .Otherwise(
                "It is blank, too long or holds a control character",
                $"Give one line of at most {LedgerCommand.LongestReason.Plain()} characters"
            );
}

internal sealed class PeriodValidator<TQuery> : AbstractValidator<TQuery>
    where TQuery : PeriodQuery
{
    public PeriodValidator()
    {
        RuleFor(query => query.From).IsPlausible();
        RuleFor(query => query.To)
            .IsPlausible()
            .Must((query, to) => !(to < query.From))
            .Otherwise("It is before the first day", "Swap the two dates");
    }
}
