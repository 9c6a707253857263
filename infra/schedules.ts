import { Stack } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { CfnSchedule } from 'aws-cdk-lib/aws-scheduler';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { type RunTask, runMessage, SCHEDULED_TIME } from '../shared/aws/run-task.ts';
import type { ClockTime } from '../shared/core/time.ts';
import { allow } from './access.ts';
import { type Alarms, SWEEP_MINUTES } from './alarms.ts';
import type { Timetable } from './config.ts';
import { deadLetterQueue } from './work-queue.ts';

const everyDayAt = (time: ClockTime): string => `cron(${Number(time.slice(3))} ${Number(time.slice(0, 2))} * * ? *)`;

/**
 * Schedules queue their runs rather than invoke the function. Scheduler never hears of a handler's error, whereas the
 * queue retries it, dead-letters it, and keeps two runs of one market from overlapping.
 */
export class Schedules extends Construct {
  readonly deadLetters: IQueue;

  constructor(scope: Construct, id: string, props: { timetables: readonly Timetable[]; runs: IQueue; alarms: Alarms }) {
    super(scope, id);
    const { timetables, runs, alarms } = props;
    this.deadLetters = deadLetterQueue(
      this,
      alarms,
      'Schedule',
      'A schedule could not queue its run, so calls may be late.',
    );
    const role = new Role(this, 'Role', {
      assumedBy: new ServicePrincipal('scheduler.amazonaws.com', {
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    });
    role.addToPolicy(allow(['sqs:SendMessage'], [runs.queueArn, this.deadLetters.queueArn]));

    for (const { market, runTime, callChecks } of timetables) {
      const add = (
        name: string,
        task: Exclude<RunTask['task'], 'drop' | 'close'>,
        scheduleExpression: string,
      ): void => {
        const { body, group } = runMessage({ task, market: market.name, scheduledTime: SCHEDULED_TIME });
        new CfnSchedule(this, `${market.name}-${name}`, {
          description: `${market.title}: ${name}`,
          scheduleExpression,
          scheduleExpressionTimezone: market.timeZone,
          flexibleTimeWindow: { mode: 'OFF' },
          target: {
            arn: runs.queueArn,
            roleArn: role.roleArn,
            input: body,
            sqsParameters: { messageGroupId: group },
            retryPolicy: { maximumEventAgeInSeconds: 900, maximumRetryAttempts: 10 },
            deadLetterConfig: { arn: this.deadLetters.queueArn },
          },
        }).node.addDependency(role);
      };
      add('daily', 'daily', everyDayAt(runTime));
      for (const time of callChecks) add(`calls-${time.replace(':', '')}`, 'calls', everyDayAt(time));
      add('sweep', 'sweep', `rate(${SWEEP_MINUTES} minutes)`);
    }
  }
}
