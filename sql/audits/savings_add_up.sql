-- Each saving is the difference of two policies and the sum of its cash and soft parts. The optimum is the base TCO.
select run_tco.year_start, run_savings.* exclude (run_id, year_start)
from run_tco
left join run_savings using (run_id, year_start)
where run_id = $run_id
    and scenario = 'base'
    and (
        optimum is distinct from tco
        or greatest(
            abs(baseline - no_action - realised),
            abs(no_action - optimum - still_open),
            abs(optimum - hindsight - missed),
            abs(baseline - hindsight - potential),
            abs(realised_cash + realised_soft - realised),
            abs(still_open_cash + still_open_soft - still_open),
            abs(missed_cash + missed_soft - missed),
            abs(potential_cash + potential_soft - potential)
        ) > 3 * 0.00005
    )
